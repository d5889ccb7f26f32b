/* Everything that the glass should show, with no word on how a controller is to do it. */
#pragma once

#include <string.h>

#include "backends/bitmap.h"
#include "backends/module.h"

#define FRAME_MAX_ROWS (BITMAP_MAX_HEIGHT / 8)
#define FRAME_MAX_COLS (BITMAP_MAX_WIDTH / 6)
#define CELL_MAX_HEIGHT 16

enum cell_flag {
	CELL_INVERT = 1 << 0,
	CELL_BLINK = 1 << 1,
	CELL_WIDE_LEFT = 1 << 2, /* The halves of a wide character. Both carry its code point. */
	CELL_WIDE_RIGHT = 1 << 3,
	CELL_CUSTOM = 1 << 4, /* It has marks, or the user drew it: the ROM will not do. */
};

/* One cell's dots, top row first. The top bit is the leftmost dot. */
struct cell_dots {
	uint8_t rows[CELL_MAX_HEIGHT];
};

/*
 * Supplies the dots of a character: out[0], and out[1] for the right half if it is wide.
 * A character that cannot be drawn comes back as a box.
 */
struct glyph_source {
	void (*lookup)(void *context, uint32_t codepoint, bool wide, struct cell_dots out[2]);
	void *context;
};

struct cell {
	uint32_t codepoint; /* A space if the cell is blank. */
	uint32_t flags;
	struct cell_dots dots; /* Shown where the ROM is not used; before CELL_INVERT. */
};

struct cursor {
	bool visible, blink;
	int row, col, height;
};

enum mix { MIX_XOR, MIX_OR, MIX_AND };

/* What applies to the module as a whole. */
struct appearance {
	bool on, backlight, invert;
	enum mix mix;
};

struct frame {
	struct bitmap graphics;
	struct cell cells[FRAME_MAX_ROWS][FRAME_MAX_COLS];
	struct cursor cursor;
	struct appearance appearance;
	int brightness;	   /* In per cent, for a dimmer; 0 unless the backlight is on. */
	bool blink_hidden; /* The phase of whatever blinks without the controller's help. */
};

/* A blank frame, switched on and lit. */
void frame_init(struct frame *frame, const struct module *module);

/* The dots that a viewer should see. */
void frame_render(const struct frame *frame, const struct module *module, struct bitmap *picture);

/* The steps of frame_render(), for drivers that split a picture between layers. */

/* True while the cell is in the dark phase of its blinking. */
bool frame_hides_cell(const struct frame *frame, const struct cell *cell);

/* A cell as it shows at this moment, inverted or hidden, but without the cursor. */
struct cell_dots frame_cell_dots(const struct frame *frame, const struct module *module, int row,
				 int col);

/* Adds the cursor to a cell's dots. Returns false if it does not show there at this moment. */
bool frame_add_cursor(const struct frame *frame, const struct module *module, int row, int col,
		      struct cell_dots *dots);

/* Toggles a cell's dots in a bitmap of the module's size. */
void frame_draw_cell(struct bitmap *bitmap, const struct module *module, int row, int col,
		     const struct cell_dots *dots);

static inline uint8_t mix_dots(enum mix mix, uint8_t text, uint8_t graphics)
{
	if (mix == MIX_OR)
		return text | graphics;
	return mix == MIX_AND ? text & graphics : text ^ graphics;
}

static inline bool cell_dots_blank(const struct cell_dots *dots)
{
	return memcmp(dots, &(struct cell_dots){ 0 }, sizeof(*dots)) == 0;
}
