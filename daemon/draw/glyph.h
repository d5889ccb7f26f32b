/*
 * The dots of one character. Whoever makes a glyph releases it with free(). Whatever returns NULL
 * for want of memory leaves ENOMEM in errno.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "common/geometry.h"

#define GLYPH_RUN_DOTS 64

struct glyph {
	int16_t left, top; /* Its corner, to the right of the pen and above the baseline. */
	int16_t width, height;
	int16_t advance;
	uint8_t scale;	/* All of the above count dots that are this large. */
	bool stand_in;	/* It is not the character that was asked for, or barely legible as it. */
	uint8_t bits[]; /* Rows padded to bytes, top bit leftmost. */
};

/* The room that a line has for a character. */
struct glyph_room {
	int width, ascent, descent;
};

struct glyph *glyph_new(int width, int height);
struct glyph *glyph_copy(const struct glyph *glyph);

/*
 * What stands for a character that cannot be shown. It is chequered, unless it is too oblong to be
 * taken for a zero or a letter.
 */
struct glyph *glyph_new_box(struct glyph_room room);

/* The bounds of its dots, from the pen on the baseline. Empty if it has none. */
struct rect glyph_ink(const struct glyph *glyph);

bool glyph_is_blank(const struct glyph *glyph);

/* False if either is NULL. */
bool glyph_equal(const struct glyph *a, const struct glyph *b);

enum mark_place {
	MARK_OVER,  /* Where its font puts it. */
	MARK_CLEAR, /* The same, but raised or lowered until it touches nothing. */
	MARK_BEFORE,
	MARK_AFTER,
};

/* Makes one glyph of two that come from the same face. */
struct glyph *glyph_add_mark(const struct glyph *base, const struct glyph *mark,
			     enum mark_place place);

/* Lines and blocks, which are meant to touch their neighbours. */
bool glyph_joins(uint32_t codepoint);

/* Makes one of those reach across a wider cell. */
struct glyph *glyph_widen(const struct glyph *glyph, uint32_t codepoint, int width);

static inline size_t glyph_stride(const struct glyph *glyph)
{
	return (glyph->width + 7U) / 8;
}

static inline size_t glyph_bytes(const struct glyph *glyph)
{
	return sizeof(*glyph) + glyph_stride(glyph) * glyph->height;
}

static inline bool glyph_get(const struct glyph *glyph, int x, int y)
{
	return glyph->bits[y * glyph_stride(glyph) + x / 8] & 0x80 >> x % 8;
}

/* From 1 to GLYPH_RUN_DOTS dots of a row, with the one at x in the top bit. */
static inline uint64_t glyph_get_run(const struct glyph *glyph, unsigned int x, int y, int count)
{
	const uint8_t *byte = &glyph->bits[y * glyph_stride(glyph) + x / 8];
	uint64_t run = (uint64_t)*byte << (56 + x % 8);

	for (int got = 8 - x % 8; got < count; got += 8)
		run |= (uint64_t)(*++byte) << 56 >> got;
	return run & ~(UINT64_MAX >> 1 >> (count - 1));
}
