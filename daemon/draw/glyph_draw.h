#pragma once

#include "daemon/draw/glyph.h"
#include "daemon/draw/shapes.h"

/* The pen is on the baseline, and the window lies within the bitmap. */
void draw_glyph(struct bitmap *bitmap, struct rect window, struct point pen,
		const struct glyph *glyph, int scale, enum color color);
