/* The character ROMs: which character a code stands for, and a look-alike of its dots. */
#pragma once

#include "backends/sim/types.h"

#define SIM_ROM_UNDEFINED 0xfffd /* The character of a code whose glyph nobody knows. */

struct sim_rom_glyph {
	uint32_t codepoint;
	struct cell_dots halves[2]; /* The second is for wide characters. */
};

struct sim_rom;

/* Release with sim_rom_free(). NULL if out of memory. */
struct sim_rom *sim_rom_new(const struct sim_config *config);
void sim_rom_free(struct sim_rom *rom);

/* A code above 0xff is a wide character. The result is valid until the next call. */
const struct sim_rom_glyph *sim_rom_glyph(struct sim_rom *rom, uint16_t code);
