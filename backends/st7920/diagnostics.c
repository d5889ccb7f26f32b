/* The address counter shows the order of the data lines, which RAM read back cannot. */
#include "backends/st7920/diagnostics.h"

#include "backends/st7920/chip.h"
#include "backends/st7920/recovery.h"

#define FUNCTION_MASK 0xf4
#define ADDRESS_MASK 0xc0
#define HIDDEN_LINE (ST7920_DDRAM_ADDRESS | ST7920_WINDOW_LINES * ST7920_WORDS)

/* clang-format off */
#define LEAVE_4BIT(nibbles) \
	{ STEP_NIBBLE, ST7920_FUNCTION | ST7920_FUNCTION_8BIT, 0xf0, (nibbles) - 1 }
#define BASIC_4BIT { STEP_COMMAND, ST7920_FUNCTION | ST7920_FUNCTION_GRAPHICS, FUNCTION_MASK, 1 }
#define ADDRESS(address) { STEP_COMMAND, ST7920_DDRAM_ADDRESS | (address), 0xff, 0 }
#define COUNTER_IS(address) { STEP_STATUS, address, 0xff, 0 }
#define ECHO_ADDRESS(address) ADDRESS(address), COUNTER_IS(address)
#define COUNT_FROM(address) ADDRESS(address), { STEP_DATA, ' ', 0, 1 }, COUNTER_IS((address) + 1)
#define ECHO_WORD(high, low) \
	{ STEP_COMMAND, HIDDEN_LINE, ADDRESS_MASK, 0 }, \
	{ STEP_DATA, high, 0, 0 }, { STEP_DATA, low, 0, 0 }, \
	{ STEP_COMMAND, HIDDEN_LINE, ADDRESS_MASK, 0 }, \
	{ STEP_FETCH, 0, 0, 0 }, { STEP_FETCH, high, 0xff, 0 }, { STEP_FETCH, low, 0xff, 0 }

static const struct step enter_8bit[] = {
	{ STEP_COMMAND, ST7920_FUNCTION | ST7920_FUNCTION_8BIT, FUNCTION_MASK, 9 },
	{ 0 },
};

/* The untimed entries of recovery.c, each with its probe. The second changes the nibble phase. */
static const struct step lone_nibble[] = {
	LEAVE_4BIT(11), { STEP_NIBBLE, ST7920_FUNCTION, 0xf0, 0 },
	BASIC_4BIT, ECHO_ADDRESS(ST7920_PROBE_ADDRESS),
	{ 0 },
};
static const struct step lone_nibble_out_of_phase[] = {
	LEAVE_4BIT(10), { STEP_NIBBLE, ST7920_FUNCTION, 0xf0, 0 },
	BASIC_4BIT, ECHO_ADDRESS(ST7920_PROBE_ADDRESS),
	{ 0 },
};
static const struct step loose_pair[] = {
	LEAVE_4BIT(10), { STEP_NIBBLE, ST7920_FUNCTION, 0xf0, 0 }, { STEP_NIBBLE, 0, 0xf0, 0 },
	BASIC_4BIT, ECHO_ADDRESS(ST7920_PROBE_ADDRESS),
	{ 0 },
};

static const struct step echo_ram[] = { EACH_ECHO(ECHO_WORD), { 0 } };

static const struct step echo_addresses[] = {
	ECHO_ADDRESS(0x00), ECHO_ADDRESS(0x15), ECHO_ADDRESS(0x2a), ECHO_ADDRESS(0x3f),
	{ 0 },
};

static const struct step count[] = {
	{ STEP_COMMAND, ST7920_COUNT_UP, 0xff, 0 },
	COUNT_FROM(0x00), COUNT_FROM(0x01), COUNT_FROM(0x03), COUNT_FROM(0x07), COUNT_FROM(0x0f),
	{ 0 },
};

/* With D6 and D7 swapped, all of the above would work in CGRAM. Home leads to DDRAM regardless. */
static const struct step go_home[] = {
	ADDRESS(0), { STEP_DATA, '-', 0, 1 },
	{ STEP_COMMAND, ST7920_HOME, 0xfe, 0 }, { STEP_DATA, ' ', 0, 1 },
	ADDRESS(0), { STEP_FETCH, 0, 0, 0 }, { STEP_FETCH, ' ', 0xff, 0 },
	{ 0 },
};
/* clang-format on */

static const struct step *const experiments[] = { echo_addresses, echo_ram, count, go_home, NULL };
static const struct step *const openings_8bit[] = { enter_8bit, NULL };
static const struct step *const openings_4bit[] = {
	lone_nibble,
	lone_nibble_out_of_phase,
	loose_pair,
	NULL,
};

const struct diagnostics st7920_diagnostics = {
	.experiments = experiments,
	.openings = { [BUS_PARALLEL8] = openings_8bit, [BUS_PARALLEL4] = openings_4bit },
	.stray_command_us = 10000, /* Clear. */
	.fetches_ram = true,
	.ready = ST7920_STATUS_BUSY,
	.timed_data = ' ',
	.timed_command = ST7920_DDRAM_ADDRESS,
};
