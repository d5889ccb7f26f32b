#include "daemon/draw/font_source.h"

#include <limits.h>
#include <stdlib.h>
#include <sys/param.h>
#include <utf8proc.h>

#include "common/array.h"
#include "daemon/draw/glyph_fit.h"
#include "daemon/draw/likeness.h"
#include "daemon/draw/script.h"

#define UNIFONT_HEIGHT 16
#define UNIFONT_LEAST_HEIGHT 14
#define UNIFONT_ARABIC_RISE 3
#define ARABIC_LEAST_HEIGHT 8
#define ARABIC_DESCENT 2
#define LOW_LINE_ACCENTS 2 /* One above and one below. */

/* In order of preference, each with the heights of line in which it can be read. */
static const struct fallback {
	enum system_face face;
	int min_height, max_height;
} fallbacks[] = {
	{ FACE_UNIFONT, UNIFONT_LEAST_HEIGHT, INT_MAX },
	{ FACE_UNIFONT_UPPER, UNIFONT_LEAST_HEIGHT, INT_MAX },
	{ FACE_FIXED_6X12, 8, INT_MAX },
	{ FACE_FIXED_5X8, 8, UNIFONT_LEAST_HEIGHT - 1 },
	{ FACE_FIXED_4X6, 5, 7 },
};

/* The search for one character's glyph. */
struct search {
	const struct font_source *source;
	struct glyph_fit fit;
};

struct glyph_room font_source_room(const struct font_source *source)
{
	return source->face ? face_room(source->face) : system_face_room(source->system_face);
}

static int height_of(struct glyph_room room)
{
	return room.ascent + room.descent;
}

static int fallback_scale(struct glyph_room room)
{
	return MAX(height_of(room) / UNIFONT_HEIGHT, 1);
}

static struct face *own_face(const struct font_source *source)
{
	return source->face ? source->face : system_faces_get(source->system, source->system_face);
}

/* Returns NULL if the fallback is of no use here. */
static struct face *fallback_face(const struct font_source *source, const struct fallback *fallback,
				  uint32_t codepoint)
{
	int height = height_of(font_source_room(source));

	if (height < fallback->min_height || height > fallback->max_height)
		return NULL;
	/* Blocks would lose their proportions if they were squeezed. */
	if (glyph_joins(codepoint) && height_of(system_face_room(fallback->face)) > height)
		return NULL;
	return system_faces_get(source->system, fallback->face);
}

/* Returns -1 if there is no face, or it lacks a part of the character. */
static int advance_in(struct face *face, const struct character *character)
{
	int advance = face ? face_advance(face, character->codepoint) : -1;

	for (int i = 0; advance >= 0 && i < character->mark_count; i++) {
		int own = face_advance(face, character->marks[i]);

		if (own < 0)
			return -1;
		if (script_mark_place(character->marks[i], own) >= MARK_BEFORE)
			advance += own;
	}
	return advance;
}

/* Returns -1 if no face has the character. */
static int natural_advance(const struct font_source *source, const struct character *character)
{
	int advance = advance_in(own_face(source), character);

	for (size_t i = 0; advance < 0 && i < ARRAY_SIZE(fallbacks); i++) {
		advance = advance_in(fallback_face(source, &fallbacks[i], character->codepoint),
				     character);
		advance *= fallback_scale(font_source_room(source));
	}
	return MAX(advance, -1);
}

static int blank_advance(const struct font_source *source, const struct character *character)
{
	int advance = source->face ? face_advance(source->face, character->codepoint) : -1;

	if (advance < 0 && source->face && character->cells == 1)
		advance = face_advance(source->face, ' ');
	return advance;
}

int font_source_advance(const struct font_source *source, const struct character *character)
{
	int width = font_source_room(source).width, advance;
	struct character nearest = *character;

	if (codepoint_is_blank(character->codepoint) && !character->mark_count) {
		advance = blank_advance(source, character);
	} else {
		do
			advance = natural_advance(source, &nearest);
		while (advance < 0 && character_simplify(&nearest));
	}
	if (advance <= 0)
		return character->cells * width;
	/* The built-in fonts keep their columns, whichever face a character comes from. */
	return source->face ? advance : MAX(character->cells, howmany(advance, width)) * width;
}

/* Some faces fill their gaps with blank glyphs. */
static struct glyph *render_part(struct face *face, uint32_t codepoint)
{
	struct glyph *glyph = face_render(face, codepoint);

	if (glyph && script_needs_ink(codepoint) && glyph_is_blank(glyph)) {
		free(glyph);
		return NULL;
	}
	return glyph;
}

/* The base with all of its marks, as the face has them. */
static struct glyph *assemble(struct face *face, const struct character *character)
{
	uint32_t base = codepoint_is_blank(character->codepoint) ? ' ' : character->codepoint;
	struct glyph *glyph;

	if (!face || (character->mark_count && advance_in(face, character) < 0))
		return NULL;
	glyph = render_part(face, base);
	for (int i = 0; glyph && i < character->mark_count; i++) {
		struct glyph *mark = render_part(face, character->marks[i]), *marked = NULL;

		if (mark)
			marked = glyph_add_mark(
				glyph, mark, script_mark_place(character->marks[i], mark->advance));
		free(mark);
		free(glyph);
		glyph = marked;
	}
	return glyph;
}

static struct glyph *fitted(struct glyph *glyph, const struct glyph_fit *fit)
{
	struct glyph *result = glyph ? glyph_fit(glyph, fit) : NULL;

	free(glyph);
	return result;
}

static bool has_blank_column_first(const struct font_source *source)
{
	return !source->face && source->system_face == FACE_CLEAN_6X8;
}

static struct glyph *borrow(const struct search *search, struct face *face,
			    const struct character *character)
{
	struct glyph *glyph = assemble(face, character);
	struct glyph_fit fit = search->fit;
	uint32_t codepoint = character->codepoint;

	if (!glyph)
		return NULL;
	script_find_joins(codepoint, glyph, &fit.joins_left, &fit.joins_right);
	if (glyph_joins(codepoint)) {
		struct glyph *narrow = glyph;

		glyph = glyph_widen(narrow, codepoint, fit.room.width / fit.scale);
		free(narrow);
		if (!glyph)
			return NULL;
	} else if (has_blank_column_first(search->source)) {
		glyph->left++; /* The other faces have theirs last. */
	}
	/* Ideographs fill their line, so they all move by the same amount to stay level. */
	if (character->cells == 2 || glyph_joins(codepoint))
		glyph->top -= MAX(face_room(face).ascent - fit.room.ascent / fit.scale, 0);
	return fitted(glyph, &fit);
}

static struct glyph *from_own_face(const struct search *search, const struct character *character)
{
	struct glyph *glyph = assemble(own_face(search->source), character);
	struct glyph_fit fit = search->fit;

	/* In a built-in font, marks stay within the line too. */
	if (character->mark_count && !search->source->face) {
		fit.scale = 1;
		return fitted(glyph, &fit);
	}
	if (glyph)
		glyph->left += (fit.room.width - glyph->advance) / 2;
	return glyph;
}

static struct glyph *from_any_face(const struct search *search, const struct character *character)
{
	struct glyph *glyph = from_own_face(search, character);

	for (size_t i = 0; !glyph && i < ARRAY_SIZE(fallbacks); i++)
		glyph = borrow(search,
			       fallback_face(search->source, &fallbacks[i], character->codepoint),
			       character);
	return glyph;
}

/* A letter that carries too much would be crushed, where its nearest form is still read. */
static struct glyph *whole_or_in_parts(struct search search, struct character character)
{
	struct glyph *glyph = NULL;

	if (character.mark_count > LOW_LINE_ACCENTS && script_has_case(character.codepoint) &&
	    height_of(search.fit.room) < UNIFONT_LEAST_HEIGHT)
		return NULL;
	if (!character.mark_count)
		glyph = from_any_face(&search, &character);
	if (glyph)
		return glyph;
	search.fit.is_capital = script_is_capital(character.codepoint);
	search.fit.keeps_height = script_has_case(character.codepoint);
	if (character.mark_count)
		glyph = from_any_face(&search, &character);
	if (!glyph && character_take_apart(&character))
		glyph = from_any_face(&search, &character);
	return glyph;
}

/* A capital that gives up rows to its accent may come out as its own small letter. */
static struct glyph *as_written(const struct search *search, struct character character)
{
	struct glyph *glyph = whole_or_in_parts(*search, character), *small;
	struct character lower = character;
	struct search taller = *search;

	if (!glyph || !script_is_capital(character.codepoint))
		return glyph;
	lower.codepoint = utf8proc_tolower(character.codepoint);
	small = whole_or_in_parts(*search, lower);
	if (glyph_equal(glyph, small)) {
		free(glyph);
		taller.fit.keeps_height = taller.fit.is_capital = true;
		glyph = whole_or_in_parts(taller, character);
	}
	if (glyph_equal(glyph, small) && character_simplify(&character)) {
		free(glyph);
		glyph = NULL;
	}
	free(small);
	return glyph;
}

/* Unifont joins Arabic letters well above the baseline, where a low line needs the room. */
static struct glyph *squeezed_arabic(const struct search *search, const struct character *character)
{
	struct face *face = system_faces_get(search->source->system, FACE_UNIFONT);
	struct glyph *glyph = assemble(face, character);
	struct glyph_fit fit = search->fit;
	int rise = MAX(ARABIC_DESCENT - fit.room.descent, 0);

	if (!glyph)
		return NULL;
	script_find_joins(character->codepoint, glyph, &fit.joins_left, &fit.joins_right);
	fit.may_merge = true;
	fit.room.ascent -= rise;
	fit.room.descent += rise;
	glyph->top -= UNIFONT_ARABIC_RISE;
	glyph = fitted(glyph, &fit);
	if (glyph)
		glyph->top += rise;
	return glyph;
}

/* Some alphabets can still be made out when Unifont's letters are squeezed harder. */
static struct glyph *last_resort(const struct search *search, const struct character *character)
{
	int height = height_of(search->fit.room);
	struct search harder = *search;

	if (height < UNIFONT_LEAST_HEIGHT) {
		if (height < ARABIC_LEAST_HEIGHT || character->mark_count ||
		    !script_is_arabic(character->codepoint))
			return NULL;
		return squeezed_arabic(search, character);
	}
	if (!script_is_south_asian(character->codepoint))
		return NULL;
	harder.fit.may_merge = true;
	return borrow(&harder, system_faces_get(search->source->system, FACE_UNIFONT), character);
}

static struct glyph *box(const struct search *search)
{
	struct glyph *glyph = glyph_new_box(search->fit.room);

	if (glyph && !glyph->left && has_blank_column_first(search->source))
		glyph->left++;
	return glyph;
}

struct glyph *font_source_render(const struct font_source *source,
				 const struct character *character, int advance)
{
	struct search search = { source, { .room = font_source_room(source) } };
	struct character nearest = *character;
	struct glyph *glyph;

	if (codepoint_is_blank(character->codepoint) && !character->mark_count)
		return glyph_new(0, 0);
	search.fit.scale = fallback_scale(search.fit.room);
	search.fit.room.width = advance;
	glyph = as_written(&search, nearest);
	if (glyph)
		return glyph;

	glyph = last_resort(&search, &nearest);
	while (!glyph && character_simplify(&nearest)) {
		glyph = as_written(&search, nearest);
		if (!glyph)
			glyph = last_resort(&search, &nearest);
	}
	if (!glyph)
		return box(&search);
	glyph->stand_in = true;
	return glyph;
}
