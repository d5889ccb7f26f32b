#include "daemon/draw/shapes.h"

#include <endian.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

/* Rows are painted a word at a time. The top bit of a word is its leftmost dot. */
#define WORD_DOTS 64
#define ROW_WORDS (BITMAP_MAX_WIDTH / WORD_DOTS)

_Static_assert(BITMAP_MAX_WIDTH % WORD_DOTS == 0, "a row is whole words");

static uint64_t get_word(const struct bitmap *bitmap, int index, int y)
{
	uint64_t word;

	memcpy(&word, &bitmap->rows[y][index * sizeof(word)], sizeof(word));
	return be64toh(word);
}

static void set_word(struct bitmap *bitmap, int index, int y, uint64_t word)
{
	word = htobe64(word);
	memcpy(&bitmap->rows[y][index * sizeof(word)], &word, sizeof(word));
}

static uint64_t painted(uint64_t before, uint64_t dots, enum color color)
{
	if (color == COLOR_ON)
		return before | dots;
	return color == COLOR_OFF ? before & ~dots : before ^ dots;
}

/* The dots of a row's word that lie in the area's columns. There must be some. */
static uint64_t word_mask(struct rect area, int index)
{
	int skipped = MAX(area.x - index * WORD_DOTS, 0);
	int spare = MAX((index + 1) * WORD_DOTS - area.x - area.w, 0);

	return UINT64_MAX >> skipped & UINT64_MAX << spare;
}

void draw_fill(struct bitmap *bitmap, struct rect area, enum color color)
{
	area = rect_intersect(area, rect_of(bitmap));
	for (int i = area.x / WORD_DOTS; area.w && i * WORD_DOTS < area.x + area.w; i++) {
		uint64_t dots = word_mask(area, i);

		for (int y = area.y; y < area.y + area.h; y++)
			set_word(bitmap, i, y, painted(get_word(bitmap, i, y), dots, color));
	}
}

/* A fraction, rounded down, whose dividend grows in equal steps. Stepping needs no division. */
struct ramp {
	int value, rest;
	int value_step, rest_step;
	int divisor;
};

static int divide_down(int dividend, int divisor)
{
	return dividend / divisor - (dividend % divisor < 0);
}

static struct ramp ramp_from(int dividend, int step, int divisor)
{
	int value = divide_down(dividend, divisor), value_step = divide_down(step, divisor);

	return (struct ramp){ value, dividend - value * divisor, value_step,
			      step - value_step * divisor, divisor };
}

static void ramp_step(struct ramp *ramp)
{
	ramp->value += ramp->value_step;
	ramp->rest += ramp->rest_step;
	if (ramp->rest >= ramp->divisor) {
		ramp->rest -= ramp->divisor;
		ramp->value++;
	}
}

static void paint_dot(struct bitmap *bitmap, unsigned int x, unsigned int y, enum color color)
{
	if (x < (unsigned int)bitmap->width && y < (unsigned int)bitmap->height)
		bitmap->rows[y][x / 8] = painted(bitmap->rows[y][x / 8], 0x80 >> x % 8, color);
}

static struct point transposed(struct point point)
{
	return (struct point){ point.y, point.x };
}

/* Takes the dot nearest to the ideal line at each visible step along its longer axis. */
void draw_line(struct bitmap *bitmap, struct point from, struct point to, enum color color)
{
	bool steep = abs(to.y - from.y) > abs(to.x - from.x);
	struct point a = steep ? transposed(from) : from, b = steep ? transposed(to) : to;
	struct point start = a.x <= b.x ? a : b, end = a.x <= b.x ? b : a;
	int first = MAX(start.x, 0),
	    last = MIN(end.x, (steep ? bitmap->height : bitmap->width) - 1);
	int run = MAX(end.x - start.x, 1), rise = end.y - start.y;
	struct ramp ramp = ramp_from(2 * (first - start.x) * rise + run, 2 * rise, 2 * run);

	ramp.value += start.y;
	for (int step = first; step <= last; step++, ramp_step(&ramp)) {
		if (steep)
			paint_dot(bitmap, ramp.value, step, color);
		else
			paint_dot(bitmap, step, ramp.value, color);
	}
}

/* How many dots a rounded corner takes from each end of a row. */
static int corner_inset(struct rect area, int radius, int y)
{
	int dy = radius - MIN(y - area.y, area.y + area.h - 1 - y);

	return dy > 0 ? radius - (int)sqrt(radius * radius + radius - 1 - dy * dy) : 0;
}

void draw_rect(struct bitmap *bitmap, struct rect area, int radius, bool fill, enum color color)
{
	struct rect visible = rect_intersect(area, rect_of(bitmap));

	radius = MIN(radius, (MIN(area.w, area.h) - 1) / 2);
	for (int y = visible.y; y < visible.y + visible.h; y++) {
		int outer = corner_inset(area, radius, y), inner = area.w;
		struct rect row = rect_inset((struct rect){ area.x, y, area.w, 1 }, outer, 0);

		/* The outline is the dots that have a neighbour outside. */
		if (!fill && y > area.y && y < area.y + area.h - 1) {
			inner = MAX(corner_inset(area, radius, y - 1),
				    corner_inset(area, radius, y + 1));
			inner = MAX(inner, outer + 1);
		}
		if (2 * inner < area.w) {
			row.w = inner - outer;
			draw_fill(bitmap, row, color);
			row.x = area.x + area.w - inner;
		}
		draw_fill(bitmap, row, color);
	}
}

void draw_circle(struct bitmap *bitmap, struct point center, int radius, bool fill,
		 enum color color)
{
	struct rect area = { center.x - radius, center.y - radius, 2 * radius + 1, 2 * radius + 1 };

	draw_rect(bitmap, area, radius, fill, color);
}

/* In each row that the edge crosses, toggles the first dot to the right of it. */
static void mark_crossings(struct bitmap *mask, struct point a, struct point b)
{
	struct point top = a.y < b.y ? a : b, bottom = a.y < b.y ? b : a;
	int first = MAX(top.y, 0), end = MIN(bottom.y, mask->height), run = bottom.x - top.x;
	struct ramp ramp;

	if (first >= end)
		return;
	ramp = ramp_from((first - top.y) * run, run, bottom.y - top.y);
	for (int y = first; y < end; y++, ramp_step(&ramp))
		paint_dot(mask, MAX(top.x + ramp.value + 1, 0), y, COLOR_INVERT);
}

/* Turns on each dot that has an odd number of marks at or before it. */
static void fill_between_crossings(struct bitmap *mask)
{
	for (int y = 0; y < mask->height; y++) {
		uint64_t inside = 0;

		for (int i = 0; i * WORD_DOTS < mask->width; i++) {
			uint64_t dots = get_word(mask, i, y) ^ inside << (WORD_DOTS - 1);

			for (int shift = 1; dots && shift < WORD_DOTS; shift *= 2)
				dots ^= dots >> shift;
			inside = dots & 1;
			set_word(mask, i, y, dots & word_mask(rect_of(mask), i));
		}
	}
}

void draw_polygon(struct bitmap *bitmap, struct points points, bool closed, bool fill,
		  enum color color)
{
	struct bitmap mask; /* Edges share dots, which must be painted only once. */

	bitmap_init(&mask, bitmap->width, bitmap->height);
	if (fill) {
		for (size_t i = 0; i < points.count; i++)
			mark_crossings(&mask, points.at[i], points.at[(i + 1) % points.count]);
		fill_between_crossings(&mask);
	}
	for (size_t i = 0; i < points.count; i++) {
		size_t after_last = closed || fill ? 0 : i;

		draw_line(&mask, points.at[i], points.at[i + 1 < points.count ? i + 1 : after_last],
			  COLOR_ON);
	}
	for (int y = 0; y < mask.height; y++)
		for (int i = 0; i < ROW_WORDS; i++)
			set_word(bitmap, i, y,
				 painted(get_word(bitmap, i, y), get_word(&mask, i, y), color));
}

/* A word of a row's dots from x on, where x is more than -WORD_DOTS. */
static uint64_t word_at(const struct bitmap *bitmap, int x, int y)
{
	int index = x / WORD_DOTS, shift = x % WORD_DOTS;
	uint64_t dots = get_word(bitmap, index, y);

	if (shift <= 0)
		return dots >> -shift;
	if (index + 1 == ROW_WORDS)
		return dots << shift;
	return dots << shift | get_word(bitmap, index + 1, y) >> (WORD_DOTS - shift);
}

void draw_copy(struct bitmap *bitmap, struct point to, const struct bitmap *source,
	       struct rect area)
{
	int dx = to.x - area.x, dy = to.y - area.y;

	area = rect_intersect(area, rect_of(source));
	area = rect_intersect((struct rect){ area.x + dx, area.y + dy, area.w, area.h },
			      rect_of(bitmap));
	for (int i = area.x / WORD_DOTS; area.w && i * WORD_DOTS < area.x + area.w; i++) {
		uint64_t mask = word_mask(area, i);

		for (int y = area.y; y < area.y + area.h; y++)
			set_word(bitmap, i, y,
				 (get_word(bitmap, i, y) & ~mask) |
					 (word_at(source, i * WORD_DOTS - dx, y - dy) & mask));
	}
}

void draw_scroll(struct bitmap *bitmap, struct rect area, int dx, int dy)
{
	const struct bitmap before = *bitmap;
	struct rect kept;

	kept = rect_intersect(area, (struct rect){ area.x - dx, area.y - dy, area.w, area.h });
	draw_fill(bitmap, area, COLOR_OFF);
	draw_copy(bitmap, (struct point){ kept.x + dx, kept.y + dy }, &before, kept);
}
