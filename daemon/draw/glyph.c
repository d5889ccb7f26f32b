#include "daemon/draw/glyph.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#define FIRST_BOX_DRAWING 0x2500
#define FIRST_BLOCK 0x2580
#define FIRST_SHADE 0x2591
#define LAST_SHADE 0x2593
#define LAST_BLOCK 0x259f
#define SHADE_PERIOD 4

struct glyph *glyph_new(int width, int height)
{
	const struct glyph header = { .width = width, .height = height, .scale = 1 };
	struct glyph *glyph = calloc(1, glyph_bytes(&header));

	if (glyph)
		*glyph = header;
	return glyph;
}

struct glyph *glyph_copy(const struct glyph *glyph)
{
	struct glyph *copy = malloc(glyph_bytes(glyph));

	return copy ? memcpy(copy, glyph, glyph_bytes(glyph)) : NULL;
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
	bool is_oblong = 3 * width >= 4 * height;
	struct glyph *glyph = glyph_new(width, height);

	if (!glyph)
		return NULL;
	glyph->stand_in = true;
	glyph->left = margin;
	glyph->top = height;
	for (int y = 0; y < height; y++)
		for (int x = 0; x < width; x++)
			if (is_oblong ? x == 0 || x == width - 1 || y == 0 || y == height - 1
				      : (x + height - 1 - y) % 2 == 0)
				set_dot(glyph, x, y);
	return glyph;
}

/* The bounds of the dots in some of its columns. */
static struct rect ink_between(const struct glyph *glyph, int from, int to)
{
	int left = glyph->width, right = 0, top = glyph->height, bottom = 0;

	to = MIN(to, glyph->width);
	for (int x = MAX(from, 0); x < to; x += GLYPH_RUN_DOTS) {
		for (int y = 0; y < glyph->height; y++) {
			uint64_t run = glyph_get_run(glyph, x, y, MIN(to - x, GLYPH_RUN_DOTS));

			if (!run)
				continue;
			left = MIN(left, x + __builtin_clzll(run));
			right = MAX(right, x + GLYPH_RUN_DOTS - __builtin_ctzll(run));
			top = MIN(top, y);
			bottom = MAX(bottom, y + 1);
		}
	}
	if (!right)
		return (struct rect){ 0 };
	return (struct rect){ glyph->left + left, top - glyph->top, right - left, bottom - top };
}

struct rect glyph_ink(const struct glyph *glyph)
{
	return ink_between(glyph, 0, glyph->width);
}

bool glyph_is_blank(const struct glyph *glyph)
{
	for (size_t i = 0; i < glyph_stride(glyph) * glyph->height; i++)
		if (glyph->bits[i])
			return false;
	return true;
}

bool glyph_equal(const struct glyph *a, const struct glyph *b)
{
	return a && b && glyph_bytes(a) == glyph_bytes(b) && memcmp(a, b, glyph_bytes(a)) == 0;
}

/* From the pen on the baseline, as is every rect here. */
static struct rect area_of(const struct glyph *glyph, struct point shift)
{
	return (struct rect){ glyph->left + shift.x, shift.y - glyph->top, glyph->width,
			      glyph->height };
}

static void paste(struct glyph *onto, const struct glyph *glyph, struct rect area)
{
	size_t stride = glyph_stride(glyph), onto_stride = glyph_stride(onto);
	unsigned int x = area.x - onto->left;
	uint8_t *to = &onto->bits[(area.y + onto->top) * onto_stride + x / 8];

	for (int y = 0; y < glyph->height; y++, to += onto_stride) {
		for (size_t i = 0; i < stride; i++) {
			unsigned int dots = glyph->bits[y * stride + i] << (8 - x % 8);

			to[i] |= dots >> 8;
			if (x / 8 + i + 1 < onto_stride)
				to[i + 1] |= dots;
		}
	}
}

/* How far down a mark must move to leave a blank row between itself and its base. */
static int clearance(const struct glyph *base, struct rect mark)
{
	struct rect whole = glyph_ink(base);
	struct rect facing = ink_between(base, mark.x - base->left, mark.x + mark.w - base->left);

	if (!facing.h)
		return 0;
	if (mark.y < 0 && (mark.y <= whole.y || mark.y + mark.h < whole.y / 2))
		return MIN(facing.y - 1 - (mark.y + mark.h), 0);
	return MAX(facing.y + facing.h + 1 - mark.y, 0);
}

/* A mark with no advance is drawn for a pen that has passed its base, or is about to. */
static int mark_origin(const struct glyph *base, const struct glyph *mark)
{
	if (mark->advance)
		return (base->advance - mark->advance) / 2;
	return mark->left < 0 ? base->advance : 0;
}

struct glyph *glyph_add_mark(const struct glyph *base, const struct glyph *mark,
			     enum mark_place place)
{
	struct point base_at = { 0 }, mark_at = { 0 };
	struct rect ink = glyph_ink(mark), a, b;
	struct glyph *both;

	if (place == MARK_BEFORE)
		base_at.x = mark->advance;
	else
		mark_at.x = place == MARK_AFTER ? base->advance : mark_origin(base, mark);
	ink.x += mark_at.x;
	if (place == MARK_CLEAR)
		mark_at.y = clearance(base, ink);

	a = area_of(base, base_at);
	b = area_of(mark, mark_at);
	both = glyph_new(MAX(a.x + a.w, b.x + b.w) - MIN(a.x, b.x),
			 MAX(a.y + a.h, b.y + b.h) - MIN(a.y, b.y));
	if (!both)
		return NULL;
	both->left = MIN(a.x, b.x);
	both->top = -MIN(a.y, b.y);
	both->advance = base->advance + (place >= MARK_BEFORE ? mark->advance : 0);
	paste(both, base, a);
	paste(both, mark, b);
	return both;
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
