#include "daemon/draw/glyph.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#define MAX_LINES 32

#define FIRST_BOX_DRAWING 0x2500
#define FIRST_BLOCK 0x2580
#define FIRST_SHADE 0x2591
#define LAST_SHADE 0x2593
#define LAST_BLOCK 0x259f
#define SHADE_PERIOD 4

/* A small picture as rows or as columns. Bit n of a line is its nth dot. */
struct lines {
	uint32_t at[MAX_LINES];
	int count;
	int start; /* Where the first lies: right of the pen, or below the baseline. */
};

struct glyph *glyph_new(int width, int height)
{
	const struct glyph header = { .width = width, .height = height };
	struct glyph *glyph = calloc(1, glyph_bytes(&header));

	if (glyph)
		*glyph = header;
	return glyph;
}

static void set_dot(struct glyph *glyph, int x, int y)
{
	glyph->bits[y * glyph_stride(glyph) + x / 8] |= 0x80 >> x % 8;
}

struct glyph *glyph_new_box(struct glyph_room room)
{
	int margin = room.width / 8;
	int width = MAX(room.width - 2 * margin - !margin, 1);
	int height = MAX(room.ascent - room.ascent / 8, 1);
	struct glyph *glyph = glyph_new(width, height);

	if (!glyph)
		return NULL;
	glyph->stand_in = true;
	glyph->left = margin;
	glyph->top = height;
	for (int y = 0; y < height; y++)
		for (int x = 0; x < width; x++)
			if (x == 0 || x == width - 1 || y == 0 || y == height - 1)
				set_dot(glyph, x, y);
	return glyph;
}

struct rect glyph_ink(const struct glyph *glyph)
{
	int left = glyph->width, right = 0, top = glyph->height, bottom = 0;

	for (int y = 0; y < glyph->height; y++) {
		for (int x = 0; x < glyph->width; x++) {
			if (!glyph_get(glyph, x, y))
				continue;
			left = MIN(left, x);
			right = MAX(right, x + 1);
			top = MIN(top, y);
			bottom = y + 1;
		}
	}
	if (!right)
		return (struct rect){ 0 };
	return (struct rect){ glyph->left + left, top - glyph->top, right - left, bottom - top };
}

static void remove_line(struct lines *lines, int index)
{
	lines->count--;
	memmove(&lines->at[index], &lines->at[index + 1],
		(lines->count - index) * sizeof(lines->at[0]));
}

static void trim(struct lines *lines)
{
	while (lines->count > 0 && !lines->at[lines->count - 1])
		lines->count--;
	for (; lines->count > 0 && !lines->at[0]; lines->start++)
		remove_line(lines, 0);
}

/* Removes the line in a range that will be missed least: one of the longest run, or a gap. */
static bool remove_spare_line(struct lines *lines, int from, int to)
{
	int best = -1, best_score = 0, repeats = 0;

	for (int i = 0; i < MIN(to, lines->count); i++) {
		int score;

		repeats = i > 0 && lines->at[i] == lines->at[i - 1] ? repeats + 1 : 0;
		score = 2 * repeats + !lines->at[i];
		if (i >= from && score > best_score) {
			best = i;
			best_score = score;
		}
	}
	if (best >= 0)
		remove_line(lines, best);
	return best >= 0;
}

/* Brings the lines between low and high, keeping in place if it can what lies about 0. */
static bool squeeze(struct lines *lines, int low, int high)
{
	trim(lines);
	while (lines->start < low && remove_spare_line(lines, 0, -lines->start))
		lines->start++;
	while (lines->start + lines->count > high)
		if (!remove_spare_line(lines, -lines->start, lines->count))
			break;
	while (lines->count > high - low)
		if (!remove_spare_line(lines, 0, lines->count))
			return false;
	lines->start = MAX(low, MIN(lines->start, high - lines->count));
	return true;
}

static struct glyph *magnify(const struct lines *columns, const struct lines *rows, int scale)
{
	struct glyph *glyph = glyph_new(columns->count * scale, rows->count * scale);

	if (!glyph)
		return NULL;
	glyph->left = columns->start * scale;
	glyph->top = -rows->start * scale;
	for (int y = 0; y < glyph->height; y++)
		for (int x = 0; x < glyph->width; x++)
			if (columns->at[x / scale] >> y / scale & 1)
				set_dot(glyph, x, y);
	return glyph;
}

struct glyph *glyph_fit(const struct glyph *glyph, struct glyph_room room, int scale)
{
	int width = room.width / scale;
	struct lines rows = { .count = glyph->height, .start = -glyph->top };
	struct lines columns = { .count = glyph->width,
				 .start = glyph->left + (width - glyph->advance) / 2 };

	if (glyph->width > MAX_LINES || glyph->height > MAX_LINES)
		return NULL;
	for (int y = 0; y < rows.count; y++)
		for (int x = 0; x < columns.count; x++)
			rows.at[y] |= (uint32_t)glyph_get(glyph, x, y) << x;
	if (!squeeze(&rows, -(room.ascent / scale), room.descent / scale))
		return NULL;

	for (int y = 0; y < rows.count; y++)
		for (int x = 0; x < columns.count; x++)
			columns.at[x] |= (rows.at[y] >> x & 1) << y;
	trim(&columns);
	while (columns.count > width)
		if (!remove_spare_line(&columns, 0, columns.count))
			return NULL;
	columns.start = MAX(0, MIN(columns.start, width - columns.count));
	return magnify(&columns, &rows, scale);
}

bool glyph_joins(uint32_t codepoint)
{
	return codepoint >= FIRST_BOX_DRAWING && codepoint <= LAST_BLOCK;
}

/* Lines grow at their ends, shades repeat and blocks stretch. */
static int source_column(uint32_t codepoint, int x, int from_width, int to_width)
{
	if (codepoint < FIRST_BLOCK)
		return MAX(0, MIN(x - (to_width - from_width) / 2, from_width - 1));
	if (codepoint >= FIRST_SHADE && codepoint <= LAST_SHADE)
		return x % SHADE_PERIOD;
	return (2 * x + 1) * from_width / (2 * to_width);
}

struct glyph *glyph_widen(const struct glyph *glyph, uint32_t codepoint, int width)
{
	struct glyph *wide = glyph_new(width, glyph->height);

	if (!wide)
		return NULL;
	wide->top = glyph->top;
	wide->advance = width;
	for (int x = 0; x < width; x++) {
		int from = source_column(codepoint, x, glyph->advance, width) - glyph->left;

		for (int y = 0; y < glyph->height && from >= 0 && from < glyph->width; y++)
			if (glyph_get(glyph, from, y))
				set_dot(wide, x, y);
	}
	return wide;
}
