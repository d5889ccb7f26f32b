#include "daemon/draw/shapes.h"

#include <math.h>
#include <stdlib.h>
#include <sys/param.h>

static void paint_byte(uint8_t *byte, uint8_t dots, enum color color)
{
	if (color == COLOR_ON)
		*byte |= dots;
	else if (color == COLOR_OFF)
		*byte &= ~dots;
	else
		*byte ^= dots;
}

/* The dots of a row's byte that lie in the area's columns. */
static uint8_t byte_mask(struct rect area, int index)
{
	int skipped = MAX(area.x - index * 8, 0), end = MIN(area.x + area.w - index * 8, 8);

	return 0xff >> skipped & 0xff00 >> end;
}

void draw_fill(struct bitmap *bitmap, struct rect area, enum color color)
{
	area = rect_intersect(area, rect_of(bitmap));
	for (int i = area.x / 8; area.w && i * 8 < area.x + area.w; i++) {
		uint8_t dots = byte_mask(area, i);

		for (int y = area.y; y < area.y + area.h; y++)
			paint_byte(&bitmap->rows[y][i], dots, color);
	}
}

static int divide_down(int dividend, int divisor)
{
	return dividend / divisor - (dividend % divisor < 0);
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
	struct point size = { bitmap->width, bitmap->height };
	int run = MAX(end.x - start.x, 1), rise = end.y - start.y;

	if (steep)
		size = transposed(size);
	for (int x = MAX(start.x, 0); x <= MIN(end.x, size.x - 1); x++) {
		int y = start.y + divide_down(2 * (x - start.x) * rise + run, 2 * run);
		struct point dot = steep ? (struct point){ y, x } : (struct point){ x, y };

		if (y >= 0 && y < size.y)
			paint_byte(&bitmap->rows[dot.y][dot.x / 8], 0x80 >> dot.x % 8, color);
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

	for (int y = MAX(top.y, 0); y < MIN(bottom.y, mask->height); y++) {
		int x = top.x + divide_down((y - top.y) * (bottom.x - top.x), bottom.y - top.y) + 1;

		x = MAX(x, 0);
		if (x < mask->width)
			mask->rows[y][x / 8] ^= 0x80 >> x % 8;
	}
}

/* Turns on each dot that has an odd number of marks at or before it. */
static void fill_between_crossings(struct bitmap *mask)
{
	for (int y = 0; y < mask->height; y++) {
		bool inside = false;

		for (int i = 0; i * 8 < mask->width; i++) {
			uint8_t dots = mask->rows[y][i] ^ inside << 7;

			dots ^= dots >> 1;
			dots ^= dots >> 2;
			dots ^= dots >> 4;
			inside = dots & 1;
			mask->rows[y][i] = dots & byte_mask(rect_of(mask), i);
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
		for (int i = 0; i * 8 < mask.width; i++)
			paint_byte(&bitmap->rows[y][i], mask.rows[y][i], color);
}

/* The eight dots of a row from x on, where x is at least -8. */
static uint8_t byte_at(const struct bitmap *bitmap, int x, int y)
{
	int next = (x + 8) / 8;
	unsigned int high = next > 0 ? bitmap->rows[y][next - 1] : 0;
	unsigned int low = next * 8 < bitmap->width ? bitmap->rows[y][next] : 0;

	return (high << 8 | low) >> (next * 8 - x);
}

void draw_copy(struct bitmap *bitmap, struct point to, const struct bitmap *source,
	       struct rect area)
{
	int dx = to.x - area.x, dy = to.y - area.y;

	area = rect_intersect(area, rect_of(source));
	area = rect_intersect((struct rect){ area.x + dx, area.y + dy, area.w, area.h },
			      rect_of(bitmap));
	for (int i = area.x / 8; area.w && i * 8 < area.x + area.w; i++) {
		uint8_t mask = byte_mask(area, i);

		for (int y = area.y; y < area.y + area.h; y++)
			bitmap->rows[y][i] = (bitmap->rows[y][i] & ~mask) |
					     (byte_at(source, i * 8 - dx, y - dy) & mask);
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
