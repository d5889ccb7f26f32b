#include "backends/sim/st7920/glass.h"

#include <string.h>

#define WINDOW_ROWS 32
#define CELL_ROWS 16

/* A word of the text layer as dots: its left and right cells. */
struct tile {
	struct cell_dots cells[2];
	uint32_t characters[2];
};

static void draw_character(const struct sim_st7920_core *core, const uint8_t word[2],
			   struct tile *tile)
{
	const struct sim_rom_glyph *glyph;

	if (word[0] == 0 && word[1] < 0x10) {
		int first = (word[1] >> 1 & 3) * CELL_ROWS;

		for (int half = 0; half < 2; half++) {
			for (int row = 0; row < CELL_ROWS; row++)
				tile->cells[half].rows[row] = core->cgram[first + row][half];
			tile->characters[half] = 0;
		}
	} else if (word[0] >= 0x80) {
		glyph = sim_rom_glyph(core->board->rom, word[0] << 8 | word[1]);
		memcpy(tile->cells, glyph->halves, sizeof(tile->cells));
		tile->characters[0] = tile->characters[1] = glyph->codepoint;
	} else {
		for (int half = 0; half < 2; half++) {
			glyph = sim_rom_glyph(core->board->rom, word[half]);
			tile->cells[half] = glyph->halves[0];
			tile->characters[half] = glyph->codepoint;
		}
	}
}

static void draw_tile(const struct sim_st7920_core *core, bool blink_hidden, int line,
		      int window_word, struct tile *tile)
{
	const struct sim_st7920_registers *reg = &core->reg;
	int address =
		line * SIM_ST7920_LINE_WORDS + (window_word + reg->shift) % SIM_ST7920_LINE_WORDS;
	bool at_counter = address == reg->counter;
	bool reversed = reg->reversed >> line & 1;
	bool flashing = at_counter && reg->blink && blink_hidden;

	draw_character(core, core->ddram[address], tile);
	for (int half = 0; half < 2; half++) {
		uint8_t *rows = tile->cells[half].rows;

		if (at_counter && reg->cursor)
			rows[CELL_ROWS - 1] = 0xff;
		if (reversed != flashing)
			for (int row = 0; row < CELL_ROWS; row++)
				rows[row] ^= 0xff;
	}
}

/* Draws one word's width of the controller's window. */
static void draw_strip(const struct sim_st7920_core *core, bool blink_hidden, int window_word,
		       struct sim_glass *glass)
{
	/* On a taller glass the window is folded: it carries on underneath. */
	int glass_word = window_word % (glass->dots.width / 16);
	int top = window_word / (glass->dots.width / 16) * WINDOW_ROWS;
	struct tile tile;

	for (int row = 0; row < WINDOW_ROWS; row++) {
		int ram_row = (row + core->reg.scroll) % SIM_ST7920_RAM_ROWS;
		int tile_row = ram_row % CELL_ROWS;
		const uint8_t *graphics = core->gdram[ram_row][window_word];
		uint8_t *dots = &glass->dots.rows[top + row][2 * glass_word];

		if (row == 0 || tile_row == 0)
			draw_tile(core, blink_hidden, ram_row / CELL_ROWS, window_word, &tile);
		/* Text that is scrolled by part of a line lies in no cell. */
		if (tile_row == 0 && row % CELL_ROWS == 0)
			memcpy(&glass->rom[(top + row) / CELL_ROWS][2 * glass_word],
			       tile.characters, sizeof(tile.characters));
		for (int half = 0; half < 2; half++)
			dots[half] = tile.cells[half].rows[tile_row] ^
				     (core->reg.graphics ? graphics[half] : 0);
	}
}

void sim_st7920_look(const struct sim_st7920_core *core, bool blink_hidden, struct sim_glass *glass)
{
	int words = glass->dots.width / 16 * (glass->dots.height / WINDOW_ROWS);

	if (!core->reg.display || core->reg.standby || core->reg.asleep)
		return;
	for (int word = 0; word < words; word++)
		draw_strip(core, blink_hidden, word, glass);
}
