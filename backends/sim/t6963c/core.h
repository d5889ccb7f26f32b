/* The emulated T6963C behind its bus: the registers and the RAM. */
#pragma once

#include "backends/sim/board.h"

#define SIM_T6963C_ADDRESSES 0x10000
#define SIM_T6963C_CELL_ROWS 8

enum sim_t6963c_mix { SIM_MIX_OR = 0, SIM_MIX_XOR = 1, SIM_MIX_AND = 3, SIM_MIX_ATTRIBUTES = 4 };
enum sim_t6963c_auto { SIM_AUTO_OFF, SIM_AUTO_WRITE, SIM_AUTO_READ };

struct sim_t6963c_layer {
	bool on;
	uint16_t home;
	uint8_t area;
	bool has_home, has_area; /* The host has set them since power-on. */
};

struct sim_t6963c_cursor {
	bool on, blink;
	uint8_t column, row, height;
};

struct sim_t6963c_core {
	struct sim_board *board;
	int cell_width; /* Follows the FS pin. */
	int64_t ready_ns;
	bool awaits_reset; /* It has had none since power-on, and does not run. */

	struct sim_t6963c_layer text, graphics;
	struct sim_t6963c_cursor cursor;
	enum sim_t6963c_mix mix;
	bool external_glyphs;
	uint16_t glyph_base;
	uint16_t pointer;
	enum sim_t6963c_auto auto_mode;

	uint8_t operands[2]; /* The last two data bytes, the later one second. */
	int operand_count;
	bool has_result; /* A read command has fetched it, and the host has not. */
	uint8_t result;
	bool aimed_outside; /* The last peek or copy did. */

	int ram_size;
	uint8_t ram[SIM_T6963C_ADDRESSES];
};

void sim_t6963c_power_up(struct sim_t6963c_core *core, struct sim_board *board);
void sim_t6963c_reset(struct sim_t6963c_core *core);
void sim_t6963c_scramble(struct sim_t6963c_core *core);

/* The clock is in proportion to the rows that it scans, so lower glass takes longer. */
static inline int sim_t6963c_clocked_ns(const struct sim_t6963c_core *core, int ns_for_128_rows)
{
	return ns_for_128_rows * 128 / core->board->config.height;
}

/* The byte at any address, inside the RAM or past it. */
static inline uint8_t sim_t6963c_byte_at(const struct sim_t6963c_core *core, uint16_t address)
{
	if (address >= core->ram_size && core->board->config.past_ram == SIM_PAST_RAM_EMPTY)
		return 0xff;
	return core->ram[address & (core->ram_size - 1)];
}

/* These use the address pointer, and report a fault if that is past the RAM. */
uint8_t sim_t6963c_load(struct sim_t6963c_core *core);
void sim_t6963c_store(struct sim_t6963c_core *core, uint8_t byte);

/* The phase of the blinking at this moment. */
bool sim_t6963c_blink_hidden(const struct sim_t6963c_core *core);
