/* Splits a frame between the T6963C's text layer, its graphics layer and its registers. */
#pragma once

#include "backends/glyph_cache.h"
#include "backends/t6963c/chip.h"

/* What the two windows and the glyph RAM should hold. Rows are a stride apart. */
struct t6963c_layers {
	uint8_t mode;
	struct cursor cursor; /* Visible if it is left to the controller. */
	uint8_t text[T6963C_MAX_CELLS];
	uint8_t graphics[BITMAP_MAX_HEIGHT * T6963C_MAX_STRIDE]; /* Or an attribute a cell. */
	int text_rows, graphic_rows;
	int text_top, graphics_top;	    /* Where the windows go, which is chosen afterwards. */
	uint64_t glyphs[T6963C_MAX_GLYPHS]; /* Eight bytes of RAM each, from the first glyph on. */
	bool in_frame[T6963C_MAX_GLYPHS];   /* The other glyphs are only kept for later. */
};

/* invert says whether the picture has to be inverted in RAM. Updates the cache. */
void t6963c_layers_compose(struct t6963c_layers *layers, struct glyph_cache *cache,
			   const struct t6963c_chip *chip, const struct module *module,
			   const struct frame *frame, bool invert);
