#include "daemon/draw/text.h"

#include <sys/param.h>

#include "daemon/draw/bidi.h"
#include "daemon/draw/font.h"
#include "daemon/draw/glyph_draw.h"
#include "daemon/draw/line.h"

/* Where one text is drawn. */
struct page {
	struct bitmap *bitmap;
	struct rect window;
	const struct text_style *style;
	int overhang; /* Slanted letters reach beyond their advance. */
	struct bidi bidi;
};

/* As many characters of a line as can be put in order at once. */
struct stretch {
	struct character characters[BIDI_MAX_LINE];
	const char *starts[BIDI_MAX_LINE];
	int advances[BIDI_MAX_LINE];
	int count, width;
};

static bool is_visible(const struct page *page, int x, int width)
{
	return x < page->window.x + page->window.w + page->overhang &&
	       x + width + page->overhang > page->window.x;
}

static void draw_character(const struct page *page, struct point pen, int advance,
			   const struct character *character)
{
	const struct text_style *style = page->style;
	const struct glyph *glyph;

	if (!advance || !character->cells || !is_visible(page, pen.x, advance))
		return;
	glyph = font_glyph(style->font, character);
	pen.y += font_ascent(style->font) * line_scale(style);
	if (glyph)
		draw_glyph(page->bitmap, page->window, pen, glyph, line_scale(style), style->color);
}

static void draw_in_order(const struct page *page, struct point origin, const struct line *line)
{
	struct characters characters = { .at = line->start };
	struct character character;
	struct point pen = origin;

	while (pen.x < page->window.x + page->window.w + page->overhang &&
	       characters_next(&characters, &character) && characters.at <= line->end) {
		int advance = line_advance(pen.x - origin.x, &character, page->style);

		draw_character(page, pen, advance, &character);
		pen.x += advance;
	}
}

/* x is how much of the line's width has been read. Returns false if nothing is left. */
static bool read_stretch(struct stretch *stretch, struct characters *characters, const char *end,
			 int x, const struct text_style *style)
{
	stretch->width = 0;
	for (stretch->count = 0; stretch->count < BIDI_MAX_LINE; stretch->count++) {
		struct character *character = &stretch->characters[stretch->count];

		if (characters->at >= end || !characters_next(characters, character) ||
		    characters->at > end)
			break;
		stretch->starts[stretch->count] = characters->start;
		stretch->advances[stretch->count] =
			line_advance(x + stretch->width, character, style);
		stretch->width += stretch->advances[stretch->count];
	}
	return stretch->count > 0;
}

static void draw_stretch(struct page *page, struct point pen, struct stretch *stretch)
{
	int order[BIDI_MAX_LINE];

	for (int i = 0; i < stretch->count; i++)
		stretch->characters[i].level = bidi_level(&page->bidi, stretch->starts[i]);
	bidi_order(stretch->characters, stretch->count, order);
	for (int i = 0; i < stretch->count; i++) {
		int advance = stretch->advances[order[i]];

		draw_character(page, pen, advance, &stretch->characters[order[i]]);
		pen.x += advance;
	}
}

/* Works from the side of the area at which the paragraph begins. */
static void draw_reordered(struct page *page, struct rect area, const struct line *line)
{
	bool leftward = page->bidi.right_to_left;
	int reach = leftward ? area.x + area.w - page->window.x
			     : page->window.x + page->window.w - area.x;
	struct characters characters = { .at = line->start };
	struct stretch stretch;

	for (int x = 0; x < reach + page->overhang &&
			read_stretch(&stretch, &characters, line->end, x, page->style);
	     x += stretch.width) {
		int left = area.x + (leftward ? area.w - x - stretch.width : x);

		if (stretch.width && is_visible(page, left, stretch.width))
			draw_stretch(page, (struct point){ left, area.y }, &stretch);
	}
}

static void draw_line_of_text(struct page *page, struct rect area, const struct line *line)
{
	if (page->bidi.reorders)
		draw_reordered(page, area, line);
	else
		draw_in_order(page, (struct point){ area.x, area.y }, line);
	if (line->cut) {
		int advance = line_advance(0, &LINE_ELLIPSIS, page->style);
		int x = area.x + (page->bidi.right_to_left ? 0 : area.w - advance);

		draw_character(page, (struct point){ x, area.y }, advance, &LINE_ELLIPSIS);
	}
}

/* A line that starts at the right and is too long for its box loses its end, as any other does. */
static int aligned_x(const struct page *page, struct rect box, int width)
{
	enum align align = page->style->align;
	int spare = MAX(box.w, 0) - width;

	if (align == ALIGN_CENTER)
		return box.x + spare / 2;
	if (align == ALIGN_RIGHT ||
	    (page->bidi.right_to_left && box.w != TEXT_UNBOUNDED && spare < 0))
		return box.x + spare;
	return box.x;
}

/* The widest that a line aligned about x can be without leaving the bitmap. */
static int width_about(const struct bitmap *bitmap, int x, enum align align)
{
	if (align == ALIGN_CENTER)
		return 2 * MIN(x, bitmap->width - x);
	return align == ALIGN_LEFT ? bitmap->width - x : x;
}

/* How much of a line must be measured to know where its visible part lies. */
static int enough_to_place(const struct page *page, struct rect box, int width)
{
	if (page->style->ellipsis)
		return width + 1;
	if (page->style->align != ALIGN_LEFT || page->bidi.right_to_left)
		return LINE_FAR;
	return page->window.x + page->window.w - box.x;
}

struct size draw_text_within(struct bitmap *bitmap, struct rect window, struct rect box,
			     const char *text, const struct text_style *style)
{
	int width = box.w == TEXT_UNBOUNDED ? width_about(bitmap, box.x, style->align) : box.w;
	int height = line_height(style);
	struct size drawn = { 0 };
	struct page page;

	width = MAX(width, 0);
	window = rect_intersect(window, rect_of(bitmap));
	page = (struct page){ bitmap, window, style, .overhang = height };
	bidi_init(&page.bidi, text);

	for (int y = box.y; text && window.h && y < window.y + window.h; y += height) {
		bool last = style->ellipsis && box.h != TEXT_UNBOUNDED &&
			    y + 2 * height > box.y + box.h;
		struct line line;
		struct rect area;

		if (y + height <= window.y) {
			text = last ? NULL : line_at(text, width, 0, style).next;
			continue;
		}
		bidi_seek(&page.bidi, text);
		line = line_at(text, width, enough_to_place(&page, box, width), style);
		if ((last && line.next) || (style->ellipsis && line.width > width))
			line = line_cut(line, width, style);
		area = (struct rect){ aligned_x(&page, box, line.width), y, line.width, height };
		draw_line_of_text(&page, area, &line);
		drawn.w = MAX(drawn.w, rect_intersect(area, window).w);
		drawn.h += MIN(y + height, window.y + window.h) - MAX(y, window.y);
		text = last ? NULL : line.next;
	}
	return drawn;
}

struct size draw_text(struct bitmap *bitmap, struct rect box, const char *text,
		      const struct text_style *style)
{
	struct rect window = box;

	if (box.w == TEXT_UNBOUNDED) {
		window.x = 0;
		window.w = bitmap->width;
	}
	if (box.h == TEXT_UNBOUNDED)
		window.h = LINE_FAR;
	return draw_text_within(bitmap, window, box, text, style);
}

bool text_is_right_to_left(const char *text)
{
	struct bidi bidi;

	bidi_init(&bidi, text);
	bidi_seek(&bidi, text);
	return bidi.right_to_left;
}
