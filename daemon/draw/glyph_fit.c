#include "daemon/draw/glyph_fit.h"

#include <limits.h>
#include <string.h>
#include <sys/param.h>

#define MAX_LINES 64
#define FIRST_DOT (UINT64_C(1) << (MAX_LINES - 1))

/* A small picture as rows or as columns. The top bit of a line is its first dot. */
struct lines {
	uint64_t at[MAX_LINES];
	int count;
	int start; /* Where the first lies: right of the pen, or below the baseline. */
};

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

/* Makes one line of the two neighbours in a range that differ least. */
static bool merge_lines(struct lines *lines, int from, int to)
{
	int best = -1, least = INT_MAX;

	for (int i = MAX(from, 0) + 1; i < MIN(to, lines->count); i++) {
		int lost = __builtin_popcountll(lines->at[i - 1] ^ lines->at[i]);

		if (lost < least) {
			best = i;
			least = lost;
		}
	}
	if (best < 0)
		return false;
	lines->at[best - 1] |= lines->at[best];
	remove_line(lines, best);
	return true;
}

static bool shorten(struct lines *lines, int from, int to, bool may_merge)
{
	return remove_spare_line(lines, from, to) || (may_merge && merge_lines(lines, from, to));
}

/* Returns false if it would still lose too much. */
static bool keep_height(struct lines *rows, int low, int high, bool is_capital)
{
	for (int i = 0; rows->start < low && i < MIN(rows->count, -rows->start);) {
		if (rows->at[i]) {
			i++;
		} else {
			remove_line(rows, i);
			rows->start++;
		}
	}
	if (is_capital && rows->start + 1 < low && rows->start + rows->count < high)
		rows->start++;
	return rows->start + is_capital >= low;
}

/* Brings the rows between low and high, keeping in place if it can what lies about 0. */
static bool squeeze_rows(struct lines *rows, int low, int high, bool may_merge)
{
	while (rows->start < low && shorten(rows, 0, -rows->start, may_merge))
		rows->start++;
	while (rows->start + rows->count > high)
		if (!shorten(rows, -rows->start, rows->count, may_merge))
			break;
	while (rows->count > high - low)
		if (!remove_spare_line(rows, 0, rows->count))
			return false;
	rows->start = MAX(low, MIN(rows->start, high - rows->count));
	return true;
}

static void transpose(const struct lines *from, struct lines *to)
{
	memset(to->at, 0, to->count * sizeof(to->at[0]));
	for (int i = 0; i < from->count; i++)
		for (uint64_t dots = from->at[i]; dots; dots &= dots - 1)
			to->at[MAX_LINES - 1 - __builtin_ctzll(dots)] |= FIRST_DOT >> i;
}

static bool squeeze_columns(struct lines *rows, int count, int width, bool may_merge)
{
	struct lines columns = { .count = count };

	transpose(rows, &columns);
	while (columns.count > width)
		if (!shorten(&columns, 0, columns.count, may_merge))
			return false;
	transpose(&columns, rows);
	return true;
}

/* Draws the lowest dot in a column on, over the columns beside it. */
static void extend_stroke(struct lines *rows, int column, uint64_t beside)
{
	for (int y = rows->count; y-- > 0;) {
		if (rows->at[y] & FIRST_DOT >> column) {
			rows->at[y] |= beside;
			return;
		}
	}
}

/* Moves the ink to its place within the room, which it then spans. */
static void join_sides(struct lines *rows, struct rect *ink, int width, const struct glyph_fit *fit)
{
	uint64_t room = ~(UINT64_MAX >> width);

	for (int y = 0; y < rows->count; y++)
		rows->at[y] >>= ink->x;
	if (fit->joins_left)
		extend_stroke(rows, ink->x, ~(UINT64_MAX >> ink->x));
	if (fit->joins_right)
		extend_stroke(rows, ink->x + ink->w - 1, room & UINT64_MAX >> (ink->x + ink->w));
	ink->x = 0;
	ink->w = width;
}

/* Takes the blank columns from the left of the rows, and says which columns had ink. */
static struct rect trim_sides(struct lines *rows)
{
	struct rect ink = { 0 };
	uint64_t any = 0;

	for (int y = 0; y < rows->count; y++)
		any |= rows->at[y];
	if (!any)
		return ink;
	ink.x = __builtin_clzll(any);
	ink.w = MAX_LINES - ink.x - __builtin_ctzll(any);
	for (int y = 0; y < rows->count; y++)
		rows->at[y] <<= ink.x;
	return ink;
}

static struct glyph *pack(const struct lines *rows, struct rect ink, int scale)
{
	struct glyph *glyph = glyph_new(ink.w, rows->count);
	uint8_t *byte;

	if (!glyph)
		return NULL;
	glyph->left = ink.x;
	glyph->top = -rows->start;
	glyph->scale = scale;
	byte = glyph->bits;
	for (int y = 0; y < rows->count; y++)
		for (int x = 0; x < ink.w; x += 8)
			*byte++ = rows->at[y] >> (MAX_LINES - 8 - x);
	return glyph;
}

struct glyph *glyph_fit(const struct glyph *glyph, const struct glyph_fit *fit)
{
	int width = fit->room.width / fit->scale;
	int low = -(fit->room.ascent / fit->scale), high = fit->room.descent / fit->scale;
	struct lines rows = { 0 };
	struct rect ink;

	if (glyph->width > MAX_LINES || glyph->height > MAX_LINES)
		return NULL;
	rows.count = glyph->width ? glyph->height : 0;
	rows.start = -glyph->top;
	for (int y = 0; y < rows.count; y++)
		rows.at[y] = glyph_get_run(glyph, 0, y, glyph->width);
	trim(&rows);
	if (fit->keeps_height && !keep_height(&rows, low, high, fit->is_capital))
		return NULL;
	if (!squeeze_rows(&rows, low, high, fit->may_merge))
		return NULL;

	ink = trim_sides(&rows);
	if (ink.w > width && !squeeze_columns(&rows, ink.w, width, fit->may_merge))
		return NULL;
	ink.w = MIN(ink.w, width);
	ink.x = MAX(0, MIN(ink.x + glyph->left + (width - glyph->advance) / 2, width - ink.w));
	if ((fit->joins_left || fit->joins_right) && ink.w && width < MAX_LINES)
		join_sides(&rows, &ink, width, fit);
	return pack(&rows, ink, fit->scale);
}
