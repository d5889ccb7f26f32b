#include "daemon/draw/line.h"

#include <string.h>
#include <sys/param.h>
#include <utf8proc.h>

#include "daemon/draw/font.h"
#include "protocol/limit.h"

#define TAB_COLUMNS 8

/* What decides whether a line may break beside a character. */
enum breaking { BREAKS_NEVER, BREAKS_NOT_FROM_SIGN, BREAKS_AFTER, BREAKS_BESIDE, BREAKS_BLANK };

int line_scale(const struct text_style *style)
{
	return MAX(style->scale, 1);
}

int line_height(const struct text_style *style)
{
	return font_height(style->font) * line_scale(style);
}

int line_advance(int x, const struct character *character, const struct text_style *style)
{
	if (character->codepoint == '\t') {
		int stop = TAB_COLUMNS * font_width(style->font) * line_scale(style);

		return stop - x % stop;
	}
	return character->cells ? font_advance(style->font, character) * line_scale(style) : 0;
}

/* A newline at the very end of the text starts no line. */
static const char *after_newline(const char *end)
{
	return *end && !characters_ended(end + 1) ? end + 1 : NULL;
}

static struct line whole_line(const char *start, int enough, const struct text_style *style)
{
	struct line line = { .start = start, .end = strchrnul(start, '\n') };
	struct characters characters = { .at = start };
	struct character character;

	line.next = after_newline(line.end);
	while (line.width < enough && characters_next(&characters, &character) &&
	       character.codepoint != '\n')
		line.width += line_advance(line.width, &character, style);
	return line;
}

static bool may_start_number(uint32_t codepoint)
{
	utf8proc_category_t category = utf8proc_category((utf8proc_int32_t)codepoint);

	return codepoint == '.' || category == UTF8PROC_CATEGORY_ND ||
	       category == UTF8PROC_CATEGORY_SC;
}

static enum breaking breaking_of(const struct character *character)
{
	uint32_t codepoint = character->codepoint;

	/* Of the typographer's spaces, the figure space holds its number together. */
	if (!character->mark_count &&
	    (codepoint == ' ' || codepoint == '\t' ||
	     (codepoint >= 0x2000 && codepoint <= 0x200a && codepoint != 0x2007)))
		return BREAKS_BLANK;
	if (character->cells == 2)
		return BREAKS_BESIDE;
	if (codepoint == '-')
		return BREAKS_AFTER;
	return may_start_number(codepoint) ? BREAKS_NOT_FROM_SIGN : BREAKS_NEVER;
}

/* Blanks at a break belong to neither line. Beside an ideograph, a break needs none. */
static bool may_break_between(enum breaking before, enum breaking after)
{
	if (before == BREAKS_AFTER)
		return after != BREAKS_NOT_FROM_SIGN;
	return before >= BREAKS_BESIDE || after == BREAKS_BESIDE;
}

/* Breaks between words; a word that is too long for a line breaks where it must. */
static struct line wrapped_line(const char *start, int width, const struct text_style *style)
{
	struct line line = { .start = start, .end = start }, at_break = { 0 };
	struct characters characters = { .at = start };
	enum breaking before = BREAKS_NEVER;
	struct character character;
	int x = 0;

	for (const char *at = start; characters_next(&characters, &character); at = characters.at) {
		enum breaking breaking = breaking_of(&character);

		if (character.codepoint == '\n') {
			line.next = after_newline(characters.at - 1);
			return line;
		}
		x += line_advance(x, &character, style);
		x = MIN(x, LINE_FAR);
		if (character.cells && breaking != BREAKS_BLANK) {
			line.next = at;
			if (line.end > start && may_break_between(before, breaking))
				at_break = line;
			if (x > width && at > start)
				return at_break.next ? at_break : line;
			line.end = characters.at;
			line.width = x;
		}
		before = breaking;
	}
	line.next = NULL;
	return line;
}

struct line line_at(const char *start, int width, int enough, const struct text_style *style)
{
	if (style->wrap && width != TEXT_UNBOUNDED)
		return wrapped_line(start, width, style);
	return whole_line(start, enough, style);
}

struct line line_cut(struct line whole, int width, const struct text_style *style)
{
	struct line line = { whole.start, whole.start, whole.next, .cut = true };
	int ellipsis = line_advance(0, &LINE_ELLIPSIS, style), x = 0;
	struct characters characters = { .at = whole.start };
	struct character character;

	while (characters_next(&characters, &character) && characters.at <= whole.end) {
		x += line_advance(x, &character, style);
		if (x + ellipsis > width)
			break;
		if (character.cells && breaking_of(&character) != BREAKS_BLANK) {
			line.end = characters.at;
			line.width = x;
		}
	}
	line.width += ellipsis;
	return line;
}

struct size measure_text(const char *text, int width, const struct text_style *style)
{
	struct size size = { 0 };

	while (text && size.h < LINE_FAR) {
		struct line line = line_at(text, width, LINE_FAR, style);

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
		text = line_at(text, width, 0, style).next;
	return height;
}

int measure_longest_word(const char *text, const struct text_style *style)
{
	struct characters characters = { .at = text };
	enum breaking before = BREAKS_NEVER;
	struct character character;
	int longest = 0, width = 0;

	while (characters_next(&characters, &character)) {
		enum breaking breaking = breaking_of(&character);

		if (character.codepoint == '\n' || may_break_between(before, breaking))
			width = 0;
		if (breaking != BREAKS_BLANK && width < LINE_FAR)
			width += line_advance(0, &character, style);
		longest = MAX(longest, width);
		before = breaking;
	}
	return longest;
}
