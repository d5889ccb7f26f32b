#include "daemon/draw/font.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "common/array.h"

#define CACHE_SLOTS 512
#define CACHE_MAX_BYTES (64 * 1024)
#define UNIFONT_HEIGHT 16

/* Advances are remembered for Unicode's first two planes, a page at a time. */
#define PAGE_CHARACTERS 256
#define PAGES 512

struct cached_glyph {
	struct character character;
	struct glyph *glyph;
};

struct font {
	char *name;
	struct font_recipe recipe;
	struct glyph_room room;
	uint16_t *advances[PAGES]; /* One more than the advance; 0 until it is known. */
	struct cached_glyph cache[CACHE_SLOTS];
	size_t cached_bytes;
};

/* In order of preference, each with the heights of line in which it can be read. */
static const struct fallback {
	enum system_face face;
	int min_height, max_height;
} fallbacks[] = {
	{ FACE_UNIFONT, 14, INT_MAX },	 { FACE_UNIFONT_UPPER, 14, INT_MAX },
	{ FACE_FIXED_6X12, 8, INT_MAX }, { FACE_FIXED_5X8, 8, 13 },
	{ FACE_FIXED_4X6, 5, 7 },
};

struct font *font_new(const struct font_recipe *recipe)
{
	struct font *font = calloc(1, sizeof(*font));

	if (!font) {
		face_close(recipe->face);
		return NULL;
	}
	font->recipe = *recipe;
	font->room = recipe->face ? face_room(recipe->face) : system_face_room(recipe->system_face);
	font->name = strdup(recipe->name);
	if (!font->name) {
		font_free(font);
		return NULL;
	}
	return font;
}

static void evict(struct font *font, struct cached_glyph *slot)
{
	if (slot->glyph)
		font->cached_bytes -= glyph_bytes(slot->glyph);
	free(slot->glyph);
	slot->glyph = NULL;
}

static void empty_cache(struct font *font)
{
	for (size_t i = 0; i < CACHE_SLOTS; i++)
		evict(font, &font->cache[i]);
}

void font_free(struct font *font)
{
	if (!font)
		return;
	empty_cache(font);
	for (size_t i = 0; i < PAGES; i++)
		free(font->advances[i]);
	face_close(font->recipe.face);
	free(font->name);
	free(font);
}

const char *font_name(const struct font *font)
{
	return font->name;
}

int font_height(const struct font *font)
{
	return font->room.ascent + font->room.descent;
}

int font_width(const struct font *font)
{
	return font->room.width;
}

int font_ascent(const struct font *font)
{
	return font->room.ascent;
}

static struct face *own_face(struct font *font)
{
	const struct font_recipe *recipe = &font->recipe;

	return recipe->face ? recipe->face : system_faces_get(recipe->system, recipe->system_face);
}

static int fallback_scale(const struct font *font)
{
	return MAX(font_height(font) / UNIFONT_HEIGHT, 1);
}

/* Returns NULL if the fallback is of no use here. */
static struct face *fallback_face(struct font *font, const struct fallback *fallback,
				  uint32_t codepoint)
{
	struct glyph_room room = system_face_room(fallback->face);
	int height = font_height(font);

	if (height < fallback->min_height || height > fallback->max_height)
		return NULL;
	/* Blocks would lose their proportions if they were squeezed. */
	if (glyph_joins(codepoint) && room.ascent + room.descent > height)
		return NULL;
	return system_faces_get(font->recipe.system, fallback->face);
}

/* Returns -1 if no face has the character. */
static int natural_advance(struct font *font, uint32_t codepoint)
{
	struct face *face = own_face(font);
	int advance = face ? face_advance(face, codepoint) : -1;

	for (size_t i = 0; advance < 0 && i < ARRAY_SIZE(fallbacks); i++) {
		face = fallback_face(font, &fallbacks[i], codepoint);
		advance = face ? face_advance(face, codepoint) * fallback_scale(font) : -1;
	}
	return MAX(advance, -1);
}

static int find_advance(struct font *font, struct character character)
{
	int width = font->room.width, advance = natural_advance(font, character.codepoint);

	if (advance < 0)
		return character.cells * width;
	/* The built-in fonts keep their columns, whichever face a character comes from. */
	return font->recipe.face ? advance : MAX(character.cells, howmany(advance, width)) * width;
}

int font_advance(struct font *font, struct character character)
{
	size_t page = character.codepoint / PAGE_CHARACTERS;
	uint16_t *known;

	if (font->recipe.cell_width)
		return character.cells * font->recipe.cell_width;
	if (page >= PAGES ||
	    (!font->recipe.face && (character.codepoint < 0x80 || character.cells == 2)))
		return character.cells * font->room.width;

	if (!font->advances[page])
		font->advances[page] = calloc(PAGE_CHARACTERS, sizeof(*known));
	if (!font->advances[page])
		return find_advance(font, character);
	known = &font->advances[page][character.codepoint % PAGE_CHARACTERS];
	if (!*known)
		*known = find_advance(font, character) + 1;
	return *known - 1;
}

static struct glyph *borrow(struct font *font, struct face *face, struct character character,
			    struct glyph_room room)
{
	struct glyph *glyph = face_render(face, character.codepoint), *fitted;
	int scale = fallback_scale(font);

	if (!glyph)
		return NULL;
	if (glyph_joins(character.codepoint)) {
		struct glyph *narrow = glyph;

		glyph = glyph_widen(narrow, character.codepoint, room.width / scale);
		free(narrow);
		if (!glyph)
			return NULL;
	} else if (!font->recipe.face && font->recipe.system_face == FACE_CLEAN_6X8) {
		/* That face has its blank column on the left, and the others on the right. */
		glyph->left++;
	}
	/* Ideographs fill their line, so they all move by the same amount to stay level. */
	if (character.cells == 2 || glyph_joins(character.codepoint))
		glyph->top -= MAX(face_room(face).ascent - room.ascent / scale, 0);
	fitted = glyph_fit(glyph, room, scale);
	free(glyph);
	return fitted;
}

static struct glyph *render(struct font *font, struct character character)
{
	struct face *face = own_face(font);
	struct glyph *glyph = face ? face_render(face, character.codepoint) : NULL;
	struct glyph_room room = font->room;

	if (glyph) {
		glyph->left += (font_advance(font, character) - glyph->advance) / 2;
		return glyph;
	}
	room.width = font_advance(font, character);
	for (size_t i = 0; !glyph && i < ARRAY_SIZE(fallbacks); i++) {
		face = fallback_face(font, &fallbacks[i], character.codepoint);
		if (face)
			glyph = borrow(font, face, character, room);
	}
	return glyph ? glyph : glyph_new_box(room);
}

const struct glyph *font_glyph(struct font *font, struct character character)
{
	struct cached_glyph *slot = &font->cache[character.codepoint % CACHE_SLOTS];

	if (slot->glyph && slot->character.codepoint == character.codepoint &&
	    slot->character.cells == character.cells)
		return slot->glyph;

	evict(font, slot);
	if (font->cached_bytes > CACHE_MAX_BYTES)
		empty_cache(font);
	*slot = (struct cached_glyph){ character, render(font, character) };
	if (slot->glyph)
		font->cached_bytes += glyph_bytes(slot->glyph);
	return slot->glyph;
}

struct digit_rows font_digit_rows(struct font *font)
{
	const struct glyph *glyph = font_glyph(font, (struct character){ '8', 1 });
	struct rect ink = glyph ? glyph_ink(glyph) : (struct rect){ 0 };

	if (!ink.h)
		return (struct digit_rows){ 0, font->room.ascent };
	return (struct digit_rows){ font->room.ascent + ink.y, ink.h };
}

bool font_can_show(struct font *font, const char *text)
{
	struct characters characters = { .at = text };
	struct character character;

	while (characters_next(&characters, &character)) {
		const struct glyph *glyph = character.cells ? font_glyph(font, character) : NULL;

		if (glyph && glyph->stand_in)
			return false;
	}
	return true;
}
