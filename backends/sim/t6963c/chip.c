/* The T6963C's pins: from edges to bytes. */
#include "backends/sim/chip.h"
#include "backends/sim/t6963c/access.h"
#include "backends/sim/t6963c/glass.h"

#define STROBE_NS 80
#define CD_SETUP_NS 100
#define CD_HOLD_NS 10
#define DATA_SETUP_NS 80
#define DATA_HOLD_NS 40
#define READ_DELAY_NS 150
#define READ_RELEASE_NS 50
#define RESET_PULSE_NS 1540 /* Six clocks, for 128 rows. */

enum cycle { CYCLE_NONE, CYCLE_WRITE, CYCLE_READ, CYCLE_BOTH };

struct sim_t6963c {
	struct sim_t6963c_core core;
	uint32_t levels;
	enum cycle cycle;
	int64_t began_ns, ended_ns, written_ns, released_ns;
	int64_t cd_ns, data_ns; /* When they last changed. */
};

static void follow_levels(struct sim_t6963c *chip, uint32_t levels)
{
	chip->levels = levels;
	chip->core.cell_width = sim_high(levels, SIGNAL_FS) ? 6 : 8;
}

static void power_up(void *state, struct sim_board *board, uint32_t levels)
{
	struct sim_t6963c *chip = state;

	sim_t6963c_power_up(&chip->core, board);
	follow_levels(chip, levels);
	chip->began_ns = chip->ended_ns = chip->written_ns = chip->released_ns = SIM_LONG_AGO;
	chip->cd_ns = chip->data_ns = SIM_LONG_AGO;
}

static int reset_min_ns(const void *state)
{
	return sim_t6963c_clocked_ns(&((const struct sim_t6963c *)state)->core, RESET_PULSE_NS);
}

static void reset(void *state)
{
	sim_t6963c_reset(&((struct sim_t6963c *)state)->core);
}

static void scramble(void *state)
{
	sim_t6963c_scramble(&((struct sim_t6963c *)state)->core);
}

static enum cycle cycle_at(uint32_t levels)
{
	if (sim_high(levels, SIGNAL_CE))
		return CYCLE_NONE;
	return (sim_high(levels, SIGNAL_WR) ? 0 : CYCLE_WRITE) |
	       (sim_high(levels, SIGNAL_RD) ? 0 : CYCLE_READ);
}

/* A write at the same time does not turn the outputs off. */
static bool outputs_enabled(uint32_t levels)
{
	return cycle_at(levels) & CYCLE_READ;
}

static void end_write(struct sim_t6963c *chip, const struct sim_edge *edge)
{
	struct sim_board *board = chip->core.board;

	if (sim_strobe_is_lost(board))
		return;
	if (!edge->data_was_driven)
		sim_fault(board, "write while nothing drives the data lines");
	sim_require_gap(board, chip->data_ns, DATA_SETUP_NS, "data set-up before the strobe ends");
	chip->written_ns = board->now_ns;
	sim_t6963c_write(&chip->core, sim_high(edge->before, SIGNAL_CD),
			 edge->before & SIGNALS_DATA);
}

static void end_cycle(struct sim_t6963c *chip, const struct sim_edge *edge)
{
	struct sim_board *board = chip->core.board;

	sim_require_gap(board, chip->began_ns, STROBE_NS, "strobe width");
	sim_require_gap(board, chip->cd_ns, CD_SETUP_NS, "C/D set-up before the strobe ends");
	chip->ended_ns = board->now_ns;
	if (!sim_high(edge->before, SIGNAL_RESET))
		sim_fault(board, "access while reset is low");
	else if (chip->cycle == CYCLE_READ)
		sim_t6963c_end_read(&chip->core, sim_high(edge->before, SIGNAL_CD));
	else
		end_write(chip, edge);
}

static void take_edge(void *state, const struct sim_edge *edge)
{
	struct sim_t6963c *chip = state;
	struct sim_board *board = chip->core.board;
	enum cycle cycle = cycle_at(edge->after);

	/* Once the strobes have clashed, nothing is taken until both have ended. */
	if (cycle != chip->cycle && (chip->cycle != CYCLE_BOTH || cycle == CYCLE_NONE)) {
		if (cycle == CYCLE_BOTH)
			sim_fault(board, "/RD and /WR are low together");
		else if (chip->cycle == CYCLE_WRITE || chip->cycle == CYCLE_READ)
			end_cycle(chip, edge);
		chip->cycle = cycle;
		chip->began_ns = board->now_ns;
	}
	if (outputs_enabled(edge->before) && !outputs_enabled(edge->after))
		chip->released_ns = board->now_ns + READ_RELEASE_NS;
	if (sim_high(edge->moved, SIGNAL_CD)) {
		sim_require_gap(board, chip->ended_ns, CD_HOLD_NS, "C/D hold after the strobe");
		chip->cd_ns = board->now_ns;
	}
	if (edge->moved & SIGNALS_DATA) {
		sim_require_gap(board, chip->written_ns, DATA_HOLD_NS,
				"data hold after the strobe");
		chip->data_ns = board->now_ns;
	}
	follow_levels(chip, edge->after);
}

static bool drives_data(const void *state)
{
	const struct sim_t6963c *chip = state;

	return outputs_enabled(chip->levels) || chip->core.board->now_ns < chip->released_ns;
}

static struct sim_lines output(void *state)
{
	struct sim_t6963c *chip = state;
	struct sim_board *board = chip->core.board;
	uint8_t byte;

	if (!outputs_enabled(chip->levels)) {
		sim_fault(board, "data lines sampled outside a read");
		return (struct sim_lines){ 0 };
	}
	if (sim_require_gap(board, chip->began_ns, READ_DELAY_NS,
			    "read delay after the strobe starts"))
		byte = sim_t6963c_output(&chip->core, sim_high(chip->levels, SIGNAL_CD));
	else
		byte = sim_noise(board, 256);
	return (struct sim_lines){ SIGNALS_DATA, byte };
}

static void look(const void *state, bool blink_hidden, struct sim_glass *glass)
{
	sim_t6963c_look(&((const struct sim_t6963c *)state)->core, blink_hidden, glass);
}

const struct sim_chip sim_t6963c_chip = {
	.size = sizeof(struct sim_t6963c),
	.pulled_up = PIN(RESET),
	.power_up = power_up,
	.reset_min_ns = reset_min_ns,
	.reset = reset,
	.scramble = scramble,
	.edge = take_edge,
	.drives_data = drives_data,
	.output = output,
	.look = look,
};
