/* The ST7920 as a whole: the core, and whichever bus its PSB pin selects. */
#include "backends/sim/chip.h"
#include "backends/sim/st7920/glass.h"
#include "backends/sim/st7920/parallel.h"
#include "backends/sim/st7920/serial.h"

#define RESET_PULSE_NS 10000

struct sim_st7920 {
	struct sim_st7920_core core;
	struct sim_st7920_parallel parallel;
	struct sim_st7920_serial serial;
};

static void power_up(void *state, struct sim_board *board, uint32_t levels)
{
	struct sim_st7920 *chip = state;

	sim_st7920_power_up(&chip->core, board);
	sim_st7920_parallel_init(&chip->parallel);
	sim_st7920_serial_init(&chip->serial);
	chip->core.in_reset = !sim_high(levels, SIGNAL_RESET);
}

static int reset_min_ns(const void *state)
{
	(void)state;
	return RESET_PULSE_NS;
}

static void reset(void *state)
{
	struct sim_st7920 *chip = state;

	chip->core.reg = (struct sim_st7920_registers){ 0 };
	chip->core.ready_ns = SIM_LONG_AGO;
	chip->parallel.transfer = (struct sim_st7920_transfer){ 0 };
	chip->serial.framing = (struct sim_st7920_framing){ 0 };
}

static void scramble(void *state)
{
	struct sim_st7920 *chip = state;

	sim_st7920_scramble(&chip->core);
	sim_st7920_parallel_scramble(&chip->parallel, &chip->core);
}

static void take_edge(void *state, const struct sim_edge *edge)
{
	struct sim_st7920 *chip = state;

	chip->core.in_reset = !sim_high(edge->after, SIGNAL_RESET);
	if (chip->core.serial)
		sim_st7920_serial_edge(&chip->serial, &chip->core, edge);
	else
		sim_st7920_parallel_edge(&chip->parallel, &chip->core, edge);
}

static bool drives_data(const void *state)
{
	const struct sim_st7920 *chip = state;

	return chip->parallel.reading || chip->core.board->now_ns < chip->parallel.released_ns;
}

static struct sim_lines output(void *state)
{
	const struct sim_st7920 *chip = state;

	return sim_st7920_parallel_output(&chip->parallel, &chip->core);
}

static void look(const void *state, bool blink_hidden, struct sim_glass *glass)
{
	const struct sim_st7920 *chip = state;

	sim_st7920_look(&chip->core, blink_hidden, glass);
}

const struct sim_chip sim_st7920_chip = {
	.size = sizeof(struct sim_st7920),
	/* CS and SID are the pins RS and R/W. */
	.pulled_up = SIGNALS_DATA | PIN(RS) | PIN(RW) | PIN(CS) | PIN(SID),
	.power_up = power_up,
	.reset_min_ns = reset_min_ns,
	.reset = reset,
	.scramble = scramble,
	.edge = take_edge,
	.drives_data = drives_data,
	.output = output,
	.look = look,
};
