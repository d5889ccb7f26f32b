/* The dots of one character. Whoever makes a glyph releases it with free(). */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "common/geometry.h"

struct glyph {
	int16_t left, top; /* Its corner, to the right of the pen and above the baseline. */
	int16_t width, height;
	int16_t advance;
	bool stand_in;	/* It is not the character that was asked for. */
	uint8_t bits[]; /* Rows padded to bytes, top bit leftmost. */
};

/* The room that a line has for a character. */
struct glyph_room {
	int width, ascent, descent;
};

/* A blank one, and what stands for a character that cannot be shown. NULL if out of memory. */
struct glyph *glyph_new(int width, int height);
struct glyph *glyph_new_box(struct glyph_room room);

/* The bounds of its dots, from the pen on the baseline. Empty if it has none. */
struct rect glyph_ink(const struct glyph *glyph);

/*
 * Makes a small glyph of another font fit the room, magnified by scale. It may move, and lose
 * rows and columns that are blank or repeat their neighbour. Returns NULL if that is not enough.
 */
struct glyph *glyph_fit(const struct glyph *glyph, struct glyph_room room, int scale);

/* Lines and blocks, which are meant to touch their neighbours. */
bool glyph_joins(uint32_t codepoint);

/* Makes one of those reach across a wider cell. Returns NULL if out of memory. */
struct glyph *glyph_widen(const struct glyph *glyph, uint32_t codepoint, int width);

static inline size_t glyph_stride(const struct glyph *glyph)
{
	return (glyph->width + 7) / 8;
}

static inline size_t glyph_bytes(const struct glyph *glyph)
{
	return sizeof(*glyph) + glyph_stride(glyph) * glyph->height;
}

static inline bool glyph_get(const struct glyph *glyph, int x, int y)
{
	return glyph->bits[y * glyph_stride(glyph) + x / 8] & 0x80 >> x % 8;
}
