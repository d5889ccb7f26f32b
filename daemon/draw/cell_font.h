/*
 * Characters at the size of a text cell: look-alikes of the controller's ROM, and all that it
 * lacks. Each cell font stands alone, so two threads may use one each.
 */
#pragma once

#include "backends/frame.h"
#include "daemon/draw/unicode.h"

struct cell_font;

/* Returns 0 or a negative errno. */
int cell_font_open(struct cell_font **font, int cell_width, int cell_height, struct reason *reason);
void cell_font_close(struct cell_font *font);

/* Fills out[0], and out[1] if the character is wide. */
void cell_font_draw(struct cell_font *font, const struct character *character,
		    struct cell_dots out[2]);

/* For the ROM's look-alikes. Valid until the font is closed. */
struct glyph_source cell_font_source(struct cell_font *font);
