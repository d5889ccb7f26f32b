#include "backends/sim/t6963c/core.h"

#include <assert.h>

#include "backends/clock.h"
#include "common/array.h"

#define USUAL_RAM_KIB 8
#define RESET_BUSY_NS (40 * NS_PER_MS) /* The least that drivers proven on glass wait. */
#define BLINK_PHASE_NS (500 * NS_PER_MS)

/* Everything that a reset leaves alone, but for auto mode. */
static void fill_with_noise(struct sim_t6963c_core *core)
{
	static const enum sim_t6963c_mix mixes[] = {
		SIM_MIX_OR,
		SIM_MIX_XOR,
		SIM_MIX_AND,
		SIM_MIX_ATTRIBUTES,
	};
	struct sim_board *board = core->board;

	sim_fill_with_noise(board, core->ram, core->ram_size);
	core->text.home = sim_noise(board, 0x10000);
	core->text.area = sim_noise(board, 0x100);
	core->graphics.home = sim_noise(board, 0x10000);
	core->graphics.area = sim_noise(board, 0x100);
	core->cursor.column = sim_noise(board, 128);
	core->cursor.row = sim_noise(board, 32);
	core->cursor.height = 1 + sim_noise(board, SIM_T6963C_CELL_ROWS);
	core->mix = mixes[sim_noise(board, ARRAY_SIZE(mixes))];
	core->external_glyphs = sim_noise(board, 2);
	core->glyph_base = sim_noise(board, 32) << 11;
	core->pointer = sim_noise(board, 0x10000);
}

void sim_t6963c_power_up(struct sim_t6963c_core *core, struct sim_board *board)
{
	int ram_kib = board->config.ram_kib ? board->config.ram_kib : USUAL_RAM_KIB;

	assert(ram_kib > 0 && ram_kib <= SIM_T6963C_ADDRESSES / 1024);
	assert((ram_kib & (ram_kib - 1)) == 0);
	core->board = board;
	core->ram_size = ram_kib * 1024;
	core->awaits_reset = board->config.lacks_power_on_reset;
	core->ready_ns = board->now_ns;
	fill_with_noise(core);
}

void sim_t6963c_reset(struct sim_t6963c_core *core)
{
	core->text.on = core->graphics.on = core->cursor.on = core->cursor.blink = false;
	core->awaits_reset = false;
	core->ready_ns = core->board->now_ns + RESET_BUSY_NS;
}

void sim_t6963c_scramble(struct sim_t6963c_core *core)
{
	struct sim_board *board = core->board;

	fill_with_noise(core);
	core->text.on = sim_noise(board, 2);
	core->graphics.on = sim_noise(board, 2);
	core->cursor.on = sim_noise(board, 2);
	core->cursor.blink = sim_noise(board, 2);
	core->auto_mode = sim_noise(board, 3);
	sim_fill_with_noise(board, core->operands, sizeof(core->operands));
	core->operand_count = (int)sim_noise(board, 3);
}

static bool check_pointer(struct sim_t6963c_core *core)
{
	if (core->pointer < core->ram_size)
		return true;
	sim_fault(core->board, "address %04X is past the %d KiB of RAM", core->pointer,
		  core->ram_size / 1024);
	return false;
}

uint8_t sim_t6963c_load(struct sim_t6963c_core *core)
{
	check_pointer(core);
	return sim_t6963c_byte_at(core, core->pointer);
}

void sim_t6963c_store(struct sim_t6963c_core *core, uint8_t byte)
{
	if (check_pointer(core) || core->board->config.past_ram == SIM_PAST_RAM_REPEATS)
		core->ram[core->pointer & (core->ram_size - 1)] = byte;
}

bool sim_t6963c_blink_hidden(const struct sim_t6963c_core *core)
{
	return core->board->now_ns / BLINK_PHASE_NS % 2;
}
