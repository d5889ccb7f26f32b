#include <errno.h>

#include "backends/sim/chip.h"
#include "backends/t6963c/chip.h"
#include "backends/t6963c/diagnostics.h"
#include "backends/t6963c/driver.h"
#include "common/array.h"

static const struct scheme schemes[] = {
	{ "parallel8", BUS_PARALLEL8, SIGNALS_DATA | PIN(CD) | PIN(WR),
	  PIN(RD) | PIN(CE) | PIN(FS) | PIN(RV), PIN(RD) },
};

static int check_size(int width, int height, int cell_width, struct reason *reason)
{
	if (width >= cell_width && width <= BITMAP_MAX_WIDTH && height >= 8 &&
	    height <= BITMAP_MAX_HEIGHT && height % 8 == 0)
		return 0;
	return reason_set(
		reason, -EINVAL,
		"the T6963C driver cannot address %dx%d; it drives single-scan glass up to "
		"%dx%d whose height is a multiple of 8",
		width, height, BITMAP_MAX_WIDTH, BITMAP_MAX_HEIGHT);
}

const struct controller t6963c_controller = {
	.id = CONTROLLER_T6963C,
	.name = "t6963c",
	.driver = &t6963c_driver,
	.emulator = &sim_t6963c_chip,
	.diagnostics = &t6963c_diagnostics,
	.schemes = schemes,
	.scheme_count = ARRAY_SIZE(schemes),
	.signalling = {
		.selects = PIN(CD),
		.for_command = PIN(CD),
		.write_strobe = PIN(WR) | PIN(CE),
		.read_strobe = PIN(RD) | PIN(CE),
		.idle = PIN(WR) | PIN(RD) | PIN(CE),
		.cycle_ns = 1000,
	},
	/* A byte takes 4.1 us; a command can stall for a whole scan line, 130 us. */
	.waits = { .byte_us = 10, .command_us = 150 },
	.waits_height = 128,
	.needs_reset = true,
	.cell_height = T6963C_CELL_HEIGHT,
	.has_narrow_cells = true,
	.can_mix = true,
	.cursor_cells = 1,
	.cursor_max_height = T6963C_CELL_HEIGHT,
	.check_size = check_size,
	.least_ram_kib = t6963c_least_ram_kib,
};
