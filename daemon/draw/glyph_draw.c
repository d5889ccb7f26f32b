/* Text is most of what is ever drawn, so glyphs go on the bitmap 64 columns at a time. */
#include "daemon/draw/glyph_draw.h"

#include <endian.h>
#include <string.h>
#include <sys/param.h>

#define WORD_DOTS 64

/* The part of a glyph that falls in one word of each row. */
struct strip {
	const struct glyph *glyph;
	int left;	  /* Of the glyph, from that of the word. */
	int dot;	  /* The size of each of its dots. */
	int first, count; /* Its visible columns. */
	uint64_t clip;
	uint64_t columns[WORD_DOTS]; /* What each of those covers, if dots are magnified. */
};

/* The top bit is column 0. Either end may lie outside the word. */
static uint64_t span(int from, int to)
{
	uint64_t from_on = UINT64_MAX >> MAX(from, 0);

	return to >= WORD_DOTS ? from_on : from_on & ~(UINT64_MAX >> to);
}

static uint64_t strip_row(const struct strip *strip, int y)
{
	uint64_t source = glyph_get_run(strip->glyph, strip->first, y, strip->count), dots = 0;

	if (strip->dot == 1)
		return source >> (strip->left + strip->first);
	for (; source; source &= source - 1)
		dots |= strip->columns[WORD_DOTS - 1 - __builtin_ctzll(source)];
	return dots & strip->clip;
}

static void paint_word(uint8_t *bytes, uint64_t dots, enum color color)
{
	uint64_t word;

	memcpy(&word, bytes, sizeof(word));
	if (color == COLOR_ON)
		word |= htobe64(dots);
	else if (color == COLOR_OFF)
		word &= ~htobe64(dots);
	else
		word ^= htobe64(dots);
	memcpy(bytes, &word, sizeof(word));
}

/* from and to are the visible columns of the word. */
static void find_columns(struct strip *strip, int from, int to)
{
	int left = strip->left, dot = strip->dot;

	strip->clip = span(from, to);
	strip->first = (from - left) / dot;
	strip->count = howmany(to - left, dot) - strip->first;
	left += strip->first * dot;
	for (int i = 0; dot > 1 && i < strip->count; i++, left += dot)
		strip->columns[i] = span(left, left + dot);
}

void draw_glyph(struct bitmap *bitmap, struct rect window, struct point pen,
		const struct glyph *glyph, int scale, enum color color)
{
	int dot = scale * glyph->scale;
	struct rect area = { pen.x + glyph->left * dot, pen.y - glyph->top * dot,
			     glyph->width * dot, glyph->height * dot };
	struct rect seen = rect_intersect(area, window);
	int right = seen.x + seen.w, bottom = seen.y + seen.h;
	struct strip strip;

	strip.glyph = glyph;
	strip.dot = dot;
	for (int x = seen.x - seen.x % WORD_DOTS; seen.w && seen.h && x < right; x += WORD_DOTS) {
		strip.left = area.x - x;
		find_columns(&strip, MAX(seen.x - x, 0), MIN(right - x, WORD_DOTS));
		for (int y = seen.y, row = (y - area.y) / dot; y < bottom; row++) {
			uint64_t dots = strip_row(&strip, row);

			for (int end = MIN(area.y + (row + 1) * dot, bottom); y < end; y++)
				paint_word(&bitmap->rows[y][x / 8], dots, color);
		}
	}
}
