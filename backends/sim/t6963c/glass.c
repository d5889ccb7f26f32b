#include "backends/sim/t6963c/glass.h"

#include <string.h>

#define CELL_ROWS SIM_T6963C_CELL_ROWS

enum attribute { ATTRIBUTE_HIDDEN = 3, ATTRIBUTE_REVERSED = 5, ATTRIBUTE_BLINK = 8 };

/* One cell of the glass. Each row is packed as graphics are: bit 0 is its rightmost dot. */
struct tile {
	uint8_t rows[CELL_ROWS];
	uint32_t character;
};

static uint8_t layer_byte(const struct sim_t6963c_core *core, const struct sim_t6963c_layer *layer,
			  int column, int row)
{
	return sim_t6963c_byte_at(core, layer->home + row * layer->area + column);
}

static void draw_character(const struct sim_t6963c_core *core, uint8_t code, struct tile *tile)
{
	const struct sim_rom_glyph *glyph;

	if (core->external_glyphs || code >= 0x80) {
		int address = core->glyph_base + code * CELL_ROWS;

		for (int y = 0; y < CELL_ROWS; y++)
			tile->rows[y] = sim_t6963c_byte_at(core, address + y);
		return;
	}
	glyph = sim_rom_glyph(core->board->rom, code);
	tile->character = glyph->codepoint;
	for (int y = 0; y < CELL_ROWS; y++)
		tile->rows[y] = glyph->halves[0].rows[y] >> (8 - core->cell_width);
}

static void apply_attribute(uint8_t attribute, bool blink_hidden, struct tile *tile)
{
	int look = attribute & 0x07;

	if (look == ATTRIBUTE_HIDDEN || (attribute & ATTRIBUTE_BLINK && blink_hidden))
		memset(tile->rows, 0, CELL_ROWS);
	else if (look == ATTRIBUTE_REVERSED)
		for (int y = 0; y < CELL_ROWS; y++)
			tile->rows[y] ^= 0xff;
}

static void mix_in_graphics(const struct sim_t6963c_core *core, int column, int row,
			    struct tile *tile)
{
	enum sim_t6963c_mix mix = core->text.on ? core->mix : SIM_MIX_OR;

	for (int y = 0; y < CELL_ROWS; y++) {
		uint8_t graphics = layer_byte(core, &core->graphics, column, row * CELL_ROWS + y);

		if (mix == SIM_MIX_OR)
			tile->rows[y] |= graphics;
		else if (mix == SIM_MIX_XOR)
			tile->rows[y] ^= graphics;
		else
			tile->rows[y] &= graphics;
	}
}

static void draw_tile(const struct sim_t6963c_core *core, bool blink_hidden, int column, int row,
		      struct tile *tile)
{
	const struct sim_t6963c_cursor *cursor = &core->cursor;
	bool attributes = core->mix == SIM_MIX_ATTRIBUTES;

	*tile = (struct tile){ 0 };
	if (core->text.on) {
		draw_character(core, layer_byte(core, &core->text, column, row), tile);
		if (attributes && core->graphics.on)
			apply_attribute(layer_byte(core, &core->graphics, column, row),
					blink_hidden, tile);
		if (cursor->on && cursor->column == column && cursor->row == row &&
		    !(cursor->blink && blink_hidden))
			memset(tile->rows + CELL_ROWS - cursor->height, 0xff, cursor->height);
	}
	if (core->graphics.on && !attributes)
		mix_in_graphics(core, column, row, tile);
}

int sim_t6963c_columns(const struct sim_t6963c_core *core)
{
	return (core->board->config.width + core->cell_width - 1) / core->cell_width;
}

uint8_t sim_t6963c_shown_byte(const struct sim_t6963c_core *core, int column, int y)
{
	struct tile tile;

	draw_tile(core, sim_t6963c_blink_hidden(core), column, y / CELL_ROWS, &tile);
	return tile.rows[y % CELL_ROWS] & 0xff >> (8 - core->cell_width);
}

/* Puts a tile on blank glass, whose right edge may cut it short. */
static void place_tile(const struct tile *tile, int cell_width, int x, int top, struct bitmap *dots)
{
	int visible = dots->width - x < cell_width ? dots->width - x : cell_width;
	uint8_t mask = 0xff00 >> visible;

	for (int y = 0; y < CELL_ROWS; y++) {
		uint8_t *bytes = &dots->rows[top + y][x / 8];
		uint8_t from_left = tile->rows[y] << (8 - cell_width) & mask;

		bytes[0] |= from_left >> x % 8;
		if (x % 8 + visible > 8)
			bytes[1] |= from_left << (8 - x % 8);
	}
}

void sim_t6963c_look(const struct sim_t6963c_core *core, bool blink_hidden, struct sim_glass *glass)
{
	int columns = sim_t6963c_columns(core);
	struct tile tile;

	for (int row = 0; row < glass->dots.height / CELL_ROWS; row++) {
		for (int column = 0; column < columns; column++) {
			int x = column * core->cell_width;

			draw_tile(core, blink_hidden, column, row, &tile);
			place_tile(&tile, core->cell_width, x, row * CELL_ROWS, &glass->dots);
			if (x + core->cell_width <= glass->dots.width)
				glass->rom[row][column] = tile.character;
		}
	}
}
