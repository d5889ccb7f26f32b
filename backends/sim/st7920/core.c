#include "backends/sim/st7920/core.h"

#include "backends/clock.h"

#define POWER_UP_NS (40 * NS_PER_MS)

static void fill_ram_with_noise(struct sim_st7920_core *core)
{
	sim_fill_with_noise(core->board, core->ddram, sizeof(core->ddram));
	sim_fill_with_noise(core->board, core->cgram, sizeof(core->cgram));
	sim_fill_with_noise(core->board, core->gdram, sizeof(core->gdram));
}

void sim_st7920_power_up(struct sim_st7920_core *core, struct sim_board *board)
{
	core->board = board;
	core->serial = board->config.bus == BUS_SERIAL || board->config.bus == BUS_SPI;
	core->awake_ns = board->now_ns + POWER_UP_NS;
	core->ready_ns = board->now_ns;
	fill_ram_with_noise(core);
}

/* Reverse video is left alone: it can be neither read nor set, so no host could restore it. */
void sim_st7920_scramble(struct sim_st7920_core *core)
{
	struct sim_st7920_registers *reg = &core->reg;
	struct sim_board *board = core->board;

	fill_ram_with_noise(core);
	reg->four_bit = sim_noise(board, 2) && !core->serial;
	reg->extended = sim_noise(board, 2);
	reg->graphics = sim_noise(board, 2);
	reg->scrolling = sim_noise(board, 2);
	reg->count_down = sim_noise(board, 2);
	reg->autoshift = sim_noise(board, 2);
	reg->display = sim_noise(board, 2);
	reg->cursor = sim_noise(board, 2);
	reg->blink = sim_noise(board, 2);
	reg->standby = sim_noise(board, 4) == 0;
	reg->asleep = sim_noise(board, 4) == 0;
	reg->scroll = reg->scrolling ? sim_noise(board, SIM_ST7920_RAM_ROWS) : 0;
	reg->shift = sim_noise(board, SIM_ST7920_LINE_WORDS);
	reg->addressed = SIM_DDRAM + sim_noise(board, 3);
	reg->counter = sim_noise(board, 64);
	reg->y = sim_noise(board, SIM_ST7920_RAM_ROWS);
	reg->due = reg->extended && sim_noise(board, 2) ? SIM_DUE_X : SIM_DUE_NOTHING;
	reg->at_low_byte = sim_noise(board, 2);
}

bool sim_st7920_is_running(struct sim_st7920_core *core)
{
	struct sim_board *board = core->board;

	if (core->in_reset)
		sim_fault(board, "access while reset is low");
	else if (board->now_ns < core->awake_ns)
		sim_fault(board, "access %lld us after power-on; the first 40 ms are off limits",
			  (long long)((board->now_ns - core->awake_ns + POWER_UP_NS) / NS_PER_US));
	else
		return true;
	return false;
}

bool sim_st7920_is_ready(struct sim_st7920_core *core)
{
	if (!sim_st7920_is_running(core))
		return false;
	if (!sim_st7920_is_busy(core))
		return true;
	sim_fault(core->board, "access while busy for another %lld ns; it is lost",
		  (long long)(core->ready_ns - core->board->now_ns));
	return false;
}
