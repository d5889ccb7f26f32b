/*
 * Shapes on a bitmap. All are clipped, touch each dot once (so COLOR_INVERT is exact), and cost
 * no more for being larger than the bitmap.
 */
#pragma once

#include "backends/bitmap.h"
#include "protocol/command.h"

static inline struct rect rect_of(const struct bitmap *bitmap)
{
	return (struct rect){ 0, 0, bitmap->width, bitmap->height };
}

void draw_fill(struct bitmap *bitmap, struct rect area, enum color color);
void draw_line(struct bitmap *bitmap, struct point from, struct point to, enum color color);
void draw_rect(struct bitmap *bitmap, struct rect area, int radius, bool fill, enum color color);
void draw_circle(struct bitmap *bitmap, struct point center, int radius, bool fill,
		 enum color color);

/* Filling is by the even-odd rule, closes the polygon and includes its outline. */
void draw_polygon(struct bitmap *bitmap, struct points points, bool closed, bool fill,
		  enum color color);

/* Replaces dots with those of an area of another bitmap, whose corner goes to the point. */
void draw_copy(struct bitmap *bitmap, struct point to, const struct bitmap *source,
	       struct rect area);

/* Moves what is inside the area right by dx and down by dy. What moves in is off. */
void draw_scroll(struct bitmap *bitmap, struct rect area, int dx, int dy);
