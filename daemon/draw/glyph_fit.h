/* Makes a small glyph fit a line that it was not drawn for. */
#pragma once

#include "daemon/draw/glyph.h"

struct glyph_fit {
	struct glyph_room room;
	int scale;
	bool joins_left, joins_right; /* Its stroke must reach that side of the room. */
	bool keeps_height;	      /* Above the baseline, it may lose only its gaps; */
	bool is_capital;	      /* or, if it is this tall, sink by a row and lose another. */
	bool may_merge;		      /* Rows or columns that differ, if nothing else will do. */
};

/*
 * The glyph may move, and lose rows and columns that are blank or repeat their neighbour. Returns
 * a new one, or NULL if that is not enough.
 */
struct glyph *glyph_fit(const struct glyph *glyph, const struct glyph_fit *fit);
