#include "daemon/draw/text.h"

#include <string.h>
#include <sys/param.h>

#include "daemon/draw/font.h"
#include "protocol/limit.h"

#define TAB_COLUMNS 8
#define ELLIPSIS ((struct character){ 0x2026, 1 })

/* Sizes stop growing here, far beyond any glass and well short of overflow. */
#define FAR (1 << 24)

struct line {
	const char *start, *end;
	const char *next; /* NULL after the last line. */
	int width;
	bool cut; /* An ellipsis follows, within the width. */
};

static int scale_of(const struct text_style *style)
{
	return MAX(style->scale, 1);
}

static int line_height(const struct text_style *style)
{
	return font_height(style->font) * scale_of(style);
}

/* x is the pen's distance from the start of the line. */
static int advance_at(int x, struct character character, const struct text_style *style)
{
	if (character.codepoint == '\t') {
		int stop = TAB_COLUMNS * font_width(style->font) * scale_of(style);

		return stop - x % stop;
	}
	return character.cells ? font_advance(style->font, character) * scale_of(style) : 0;
}

/* A newline at the very end of the text starts no line. */
static const char *after_newline(const char *end)
{
	return end[0] && end[1] ? end + 1 : NULL;
}

/* Stops measuring once the line is wide enough. */
static struct line whole_line(const char *start, int enough, const struct text_style *style)
{
	struct line line = { .start = start, .end = strchrnul(start, '\n') };
	struct characters characters = { .at = start };
	struct character character;

	line.next = after_newline(line.end);
	while (line.width < enough && characters_next(&characters, &character) &&
	       character.codepoint != '\n')
		line.width += advance_at(line.width, character, style);
	return line;
}

static bool is_blank(struct character character)
{
	return character.codepoint == ' ' || character.codepoint == '\t';
}

/* Blanks at a break belong to neither line. Beside an ideograph, a break needs none. */
static bool may_break_between(struct character before, struct character after)
{
	return is_blank(before) || before.codepoint == '-' || before.cells == 2 || after.cells == 2;
}

/* Breaks between words; a word that is too long for a line breaks where it must. */
static struct line wrapped_line(const char *start, int width, const struct text_style *style)
{
	struct line line = { .start = start, .end = start }, at_break = { 0 };
	struct characters characters = { .at = start };
	struct character before = { 0 }, character;
	int x = 0;

	for (const char *at = start; characters_next(&characters, &character); at = characters.at) {
		if (character.codepoint == '\n') {
			line.next = after_newline(characters.at - 1);
			return line;
		}
		x = MIN(x + advance_at(x, character, style), FAR);
		if (character.cells && !is_blank(character)) {
			line.next = at;
			if (line.end > start && may_break_between(before, character))
				at_break = line;
			if (x > width && at > start)
				return at_break.next ? at_break : line;
			line.end = characters.at;
			line.width = x;
		}
		before = character;
	}
	line.next = NULL;
	return line;
}

static struct line next_line(const char *start, int width, int enough,
			     const struct text_style *style)
{
	if (style->wrap && width != TEXT_UNBOUNDED)
		return wrapped_line(start, width, style);
	return whole_line(start, enough, style);
}

/* As much of the line as leaves room for an ellipsis. */
static struct line cut_line(struct line whole, int width, const struct text_style *style)
{
	struct line line = { whole.start, whole.start, whole.next, .cut = true };
	int ellipsis = advance_at(0, ELLIPSIS, style), x = 0;
	struct characters characters = { .at = whole.start };
	struct character character;

	while (characters_next(&characters, &character) && characters.at <= whole.end) {
		x += advance_at(x, character, style);
		if (x + ellipsis > width)
			break;
		if (character.cells && !is_blank(character)) {
			line.end = characters.at;
			line.width = x;
		}
	}
	line.width += ellipsis;
	return line;
}

static void draw_glyph(struct bitmap *bitmap, struct rect window, struct point pen,
		       const struct glyph *glyph, const struct text_style *style)
{
	int scale = scale_of(style);
	struct rect area = { pen.x + glyph->left * scale,
			     pen.y + (font_ascent(style->font) - glyph->top) * scale,
			     glyph->width * scale, glyph->height * scale };
	struct rect visible = rect_intersect(area, window);

	for (int y = (visible.y - area.y) / scale;
	     visible.h && area.y + y * scale < visible.y + visible.h; y++) {
		for (int x = 0; x < glyph->width; x++) {
			struct rect run = { area.x + x * scale, area.y + y * scale, 0, scale };

			for (; x < glyph->width && glyph_get(glyph, x, y); x++)
				run.w += scale;
			if (run.w)
				draw_fill(bitmap, rect_intersect(run, visible), style->color);
		}
	}
}

static void draw_characters(struct bitmap *bitmap, struct rect window, struct point origin,
			    const struct line *line, const struct text_style *style)
{
	int overhang = line_height(style); /* Slanted letters reach beyond their advance. */
	struct characters characters = { .at = line->start };
	struct character character;
	struct point pen = origin;

	while (pen.x < window.x + window.w + overhang && characters_next(&characters, &character) &&
	       characters.at <= line->end) {
		int advance = advance_at(pen.x - origin.x, character, style);

		if (advance && character.cells && pen.x + advance + overhang > window.x) {
			const struct glyph *glyph = font_glyph(style->font, character);

			if (glyph)
				draw_glyph(bitmap, window, pen, glyph, style);
		}
		pen.x += advance;
	}
	if (line->cut && font_glyph(style->font, ELLIPSIS))
		draw_glyph(bitmap, window, pen, font_glyph(style->font, ELLIPSIS), style);
}

static int aligned_x(struct rect box, int width, enum align align)
{
	int spare = MAX(box.w, 0) - width;

	return box.x + (align == ALIGN_LEFT ? 0 : align == ALIGN_CENTER ? spare / 2 : spare);
}

/* The widest that a line aligned about x can be without leaving the bitmap. */
static int width_about(const struct bitmap *bitmap, int x, enum align align)
{
	if (align == ALIGN_CENTER)
		return 2 * MIN(x, bitmap->width - x);
	return align == ALIGN_LEFT ? bitmap->width - x : x;
}

struct size draw_text_within(struct bitmap *bitmap, struct rect window, struct rect box,
			     const char *text, const struct text_style *style)
{
	int width = box.w == TEXT_UNBOUNDED ? width_about(bitmap, box.x, style->align) : box.w;
	int height = line_height(style), enough = FAR;
	struct size drawn = { 0 };

	window = rect_intersect(window, rect_of(bitmap));
	if (style->ellipsis)
		enough = width + 1;
	else if (style->align == ALIGN_LEFT)
		enough = window.x + window.w - box.x;

	for (int y = box.y; text && window.h && y < window.y + window.h; y += height) {
		bool visible = y + height > window.y;
		struct line line = next_line(text, MAX(width, 0), visible ? enough : 0, style);
		bool last = style->ellipsis && box.h != TEXT_UNBOUNDED &&
			    y + 2 * height > box.y + box.h;
		struct rect area;

		if ((last && line.next) || (style->ellipsis && line.width > width))
			line = cut_line(line, width, style);
		area = (struct rect){ aligned_x(box, line.width, style->align), y, line.width,
				      height };
		if (visible) {
			draw_characters(bitmap, window, (struct point){ area.x, y }, &line, style);
			drawn.w = MAX(drawn.w, rect_intersect(area, window).w);
			drawn.h += MIN(y + height, window.y + window.h) - MAX(y, window.y);
		}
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
		window.h = FAR;
	return draw_text_within(bitmap, window, box, text, style);
}

struct size measure_text(const char *text, int width, const struct text_style *style)
{
	struct size size = { 0 };

	while (text && size.h < FAR) {
		struct line line = next_line(text, width, FAR, style);

		size.w = MAX(size.w, line.width);
		size.h += line_height(style);
		text = line.next;
	}
	return size;
}

int measure_text_height(const char *text, int width, const struct text_style *style)
{
	int height = 0;

	for (; text && height < LIMIT_COORDINATE + BITMAP_MAX_HEIGHT; height += line_height(style))
		text = next_line(text, width, 0, style).next;
	return height;
}

int measure_longest_word(const char *text, const struct text_style *style)
{
	struct characters characters = { .at = text };
	struct character before = { 0 }, character;
	int longest = 0, width = 0;

	for (; characters_next(&characters, &character); before = character) {
		if (character.codepoint == '\n' || may_break_between(before, character))
			width = 0;
		if (!is_blank(character))
			width = MIN(width + advance_at(0, character, style), FAR);
		longest = MAX(longest, width);
	}
	return longest;
}
