#include <errno.h>

#include "backends/sim/chip.h"
#include "backends/st7920/chip.h"
#include "backends/st7920/diagnostics.h"
#include "backends/st7920/driver.h"
#include "common/array.h"

static const struct scheme schemes[] = {
	{ "parallel8", BUS_PARALLEL8, SIGNALS_DATA | PIN(RS) | PIN(E), PIN(RW), PIN(RW) },
	{ "parallel4", BUS_PARALLEL4, SIGNALS_HIGH_NIBBLE | PIN(RS) | PIN(E), PIN(RW), PIN(RW) },
	{ "serial", BUS_SERIAL, PIN(SID) | PIN(SCLK), PIN(CS), 0 },
	{ "spi", BUS_SPI, 0, PIN(CS), 0 },
};

static int check_size(int width, int height, int cell_width, struct reason *reason)
{
	(void)cell_width;
	if (height == 32 && width >= 16 && width <= 256 && width % 16 == 0)
		return 0;
	if (width == 128 && height == 64)
		return 0;
	return reason_set(reason, -EINVAL,
			  "one ST7920 cannot address %dx%d; it drives 128x64, or 32 rows of up to "
			  "256 dots in steps of 16",
			  width, height);
}

const struct controller st7920_controller = {
	.id = CONTROLLER_ST7920,
	.name = "st7920",
	.driver = &st7920_driver,
	.emulator = &sim_st7920_chip,
	.diagnostics = &st7920_diagnostics,
	.schemes = schemes,
	.scheme_count = ARRAY_SIZE(schemes),
	.signalling = {
		.selects = PIN(RS) | PIN(RW),
		.for_data = PIN(RS),
		.for_reading = PIN(RW),
		.write_strobe = PIN(E),
		.read_strobe = PIN(E),
		.cycle_ns = 1800,
		.is_busy_evenly = true,
		.busy_when_set = ST7920_STATUS_BUSY,
	},
	/* 72 us at the typical oscillator frequency, 83 at the lowest. */
	.waits = { .byte_us = 85, .command_us = 85 },
	.cell_height = ST7920_LINE_ROWS,
	.cursor_cells = 2,
	.cursor_max_height = 1,
	.check_size = check_size,
};
