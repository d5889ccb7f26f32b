#include "daemon/draw/likeness.h"

#include <utf8proc.h>

#include "common/array.h"

#define CLASS_OVERLAY 1 /* Such as the stroke that makes = into ≠. */
#define MAX_PARTS (1 + CHARACTER_MAX_MARKS)

/* Marks without which a word is still read rightly. A vowel sign of India or Thailand is none. */
static const struct {
	uint32_t first, last;
} accents[] = {
	{ 0x300, 0x6ff },   { 0x8d3, 0x8ff },	{ 0x1ab0, 0x1aff }, { 0x1dc0, 0x1dff },
	{ 0x20dd, 0x20df }, { 0x20e1, 0x20f0 }, { 0xfe20, 0xfe2f },
};

/* The keys of a player, which small faces lack. */
static const uint16_t look_alikes[][2] = {
	{ u'⏩', u'»' },	  { u'⏪', u'«' },   { u'⏭', u'⇥' },   { u'⏮', u'⇤' },
	{ u'⏯', u'▶' },	  { u'⏴', u'◀' }, { u'⏵', u'▶' }, { u'⏶', u'▲' },
	{ u'⏷', u'▼' }, { u'⏸', u'‖' }, { u'⏹', u'■' }, { u'⏺', u'●' },
};

static bool find_look_alike(struct character *character)
{
	for (size_t i = 0; i < ARRAY_SIZE(look_alikes); i++) {
		if (look_alikes[i][0] == character->codepoint) {
			character->codepoint = look_alikes[i][1];
			return true;
		}
	}
	return false;
}

static bool is_accent(uint32_t mark)
{
	for (size_t i = 0; i < ARRAY_SIZE(accents); i++)
		if (mark >= accents[i].first && mark <= accents[i].last)
			return utf8proc_get_property(mark)->combining_class != CLASS_OVERLAY;
	return false;
}

static bool is_mark(utf8proc_int32_t codepoint)
{
	utf8proc_category_t category = utf8proc_category(codepoint);

	return category >= UTF8PROC_CATEGORY_MN && category <= UTF8PROC_CATEGORY_ME;
}

/* Replaces the base with its parts, if those are one base and its marks. */
static bool decompose(struct character *character, utf8proc_option_t options)
{
	utf8proc_int32_t parts[MAX_PARTS];
	utf8proc_ssize_t count =
		utf8proc_decompose_char(character->codepoint, parts, MAX_PARTS, options, NULL);
	struct character apart = { .cells = character->cells };

	if (count < 1 || count + character->mark_count > MAX_PARTS ||
	    (uint32_t)parts[0] == character->codepoint || is_mark(parts[0]))
		return false;
	apart.codepoint = parts[0];
	for (int i = 1; i < count; i++) {
		if (!is_mark(parts[i]))
			return false;
		apart.marks[apart.mark_count++] = parts[i];
	}
	for (int i = 0; i < character->mark_count; i++)
		apart.marks[apart.mark_count++] = character->marks[i];
	*character = apart;
	return true;
}

bool character_take_apart(struct character *character)
{
	return decompose(character, UTF8PROC_DECOMPOSE);
}

static void put_together(struct character *character)
{
	char text[CHARACTER_MAX_BYTES + 1];
	struct characters characters = { .at = text };
	int cells = character->cells;

	character_spell(text, character);
	characters_next(&characters, character);
	character->cells = cells;
}

/* Not a raised or circled form: 10⁵ is not 105. */
static bool is_styled(uint32_t codepoint)
{
	switch (utf8proc_get_property(codepoint)->decomp_type) {
	case UTF8PROC_DECOMP_TYPE_FINAL:
	case UTF8PROC_DECOMP_TYPE_FONT:
	case UTF8PROC_DECOMP_TYPE_INITIAL:
	case UTF8PROC_DECOMP_TYPE_ISOLATED:
	case UTF8PROC_DECOMP_TYPE_MEDIAL:
	case UTF8PROC_DECOMP_TYPE_NOBREAK:
	case UTF8PROC_DECOMP_TYPE_SMALL:
	case UTF8PROC_DECOMP_TYPE_WIDE:
		return true;
	default:
		return false;
	}
}

bool character_simplify(struct character *character)
{
	struct character simpler = *character;

	if (simpler.mark_count == 0)
		character_take_apart(&simpler);
	if (simpler.mark_count > 0) {
		if (codepoint_is_blank(simpler.codepoint) ||
		    !is_accent(simpler.marks[simpler.mark_count - 1]))
			return false;
		simpler.marks[--simpler.mark_count] = 0;
	} else if (!is_styled(simpler.codepoint)) {
		return find_look_alike(character);
	} else if (!decompose(&simpler, UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT)) {
		return false;
	}
	put_together(&simpler);
	*character = simpler;
	return true;
}
