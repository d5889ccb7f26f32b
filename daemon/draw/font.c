#include "daemon/draw/font.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define CACHE_SLOTS 512
#define CACHE_MAX_BYTES (64 * 1024)

/* Advances are remembered for Unicode's first two planes, a page at a time. */
#define PAGE_CHARACTERS 256
#define PAGES 512

struct cache_slot {
	struct character character; /* Shaped. No cells if the glyph is not to be used again. */
	struct glyph *glyph;
};

struct font {
	char *name;
	struct font_source source;
	struct glyph_room room;
	uint16_t *advances[PAGES]; /* 0 until one is known. */
	struct cache_slot cache[CACHE_SLOTS];
	size_t cached_bytes;
};

struct font *font_new(const char *name, const struct font_source *source)
{
	struct font *font = calloc(1, sizeof(*font));

	if (!font) {
		face_close(source->face);
		return NULL;
	}
	font->source = *source;
	font->room = font_source_room(source);
	font->name = strdup(name);
	if (!font->name) {
		font_free(font);
		return NULL;
	}
	return font;
}

static void evict(struct font *font, struct cache_slot *slot)
{
	if (!slot->glyph)
		return;
	font->cached_bytes -= glyph_bytes(slot->glyph);
	free(slot->glyph);
	*slot = (struct cache_slot){ 0 };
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
	face_close(font->source.face);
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

/* Whether the source, since errno was cleared, has given the best that it ever can. */
static bool went_well(struct font *font)
{
	if (errno == ENOMEM)
		font->source.system->shortages++;
	return errno == 0;
}

/* Returns NULL if there is nowhere to remember it. */
static uint16_t *known_advance(struct font *font, const struct character *shaped)
{
	size_t page = shaped->codepoint / PAGE_CHARACTERS;

	if (page >= PAGES || shaped->mark_count)
		return NULL;
	if (!font->advances[page])
		font->advances[page] = calloc(PAGE_CHARACTERS, sizeof(uint16_t));
	return font->advances[page] ? &font->advances[page][shaped->codepoint % PAGE_CHARACTERS]
				    : NULL;
}

static int shaped_advance(struct font *font, const struct character *shaped)
{
	uint16_t *known;
	int advance;

	if (font->source.cell_width)
		return shaped->cells * font->source.cell_width;
	if (!font->source.face &&
	    (shaped->cells == 2 || (shaped->codepoint < 0x80 && shaped->codepoint != ' ')))
		return shaped->cells * font->room.width;

	known = known_advance(font, shaped);
	if (known && *known)
		return *known;
	errno = 0;
	advance = font_source_advance(&font->source, shaped);
	if (went_well(font) && known)
		*known = advance;
	return advance;
}

/* A mirror image takes the room of what it mirrors, so that lines measure the same either way. */
int font_advance(struct font *font, const struct character *character)
{
	struct character shaped = *character;

	shaped.level = 0;
	character_shape(&shaped);
	return shaped_advance(font, &shaped);
}

static struct cache_slot *slot_for(struct font *font, const struct character *shaped)
{
	uint32_t hash = shaped->codepoint;

	for (int i = 0; i < shaped->mark_count; i++)
		hash = hash * 31 + shaped->marks[i];
	return &font->cache[hash % CACHE_SLOTS];
}

const struct glyph *font_glyph(struct font *font, const struct character *character)
{
	struct character shaped = *character;
	struct cache_slot *slot;
	int advance;

	character_shape(&shaped);
	slot = slot_for(font, &shaped);
	if (memcmp(&slot->character, &shaped, sizeof(shaped)) == 0)
		return slot->glyph;

	evict(font, slot);
	if (font->cached_bytes > CACHE_MAX_BYTES)
		empty_cache(font);
	errno = 0;
	advance = shaped_advance(font, &shaped);
	slot->glyph = font_source_render(&font->source, &shaped, advance);
	if (went_well(font) && slot->glyph)
		slot->character = shaped;
	if (slot->glyph)
		font->cached_bytes += glyph_bytes(slot->glyph);
	return slot->glyph;
}

struct digit_rows font_digit_rows(struct font *font)
{
	const struct glyph *glyph =
		font_glyph(font, &(struct character){ .codepoint = '8', .cells = 1 });
	struct rect ink = glyph ? glyph_ink(glyph) : (struct rect){ 0 };

	if (!ink.h)
		return (struct digit_rows){ 0, font->room.ascent };
	return (struct digit_rows){ font->room.ascent + ink.y * glyph->scale,
				    ink.h * glyph->scale };
}

bool font_can_show(struct font *font, const char *text)
{
	struct characters characters = { .at = text };
	struct character character;

	while (characters_next(&characters, &character)) {
		const struct glyph *glyph = character.cells ? font_glyph(font, &character) : NULL;

		if (glyph && glyph->stand_in)
			return false;
	}
	return true;
}
