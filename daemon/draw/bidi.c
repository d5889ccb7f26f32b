#include "daemon/draw/bidi.h"

#include <assert.h>
#include <fribidi.h>
#include <string.h>
#include <sys/param.h>
#include <utf8proc.h>

#include "common/array.h"

#define FIRST_LEAD_BYTE 0xd6 /* Of anything that runs from right to left. */

/* The scripts that do, and the controls that make other text follow them. */
static const struct {
	uint32_t first, last;
} reordering[] = {
	{ 0x590, 0x8ff },   { 0x200f, 0x200f }, { 0x202b, 0x202e },   { 0x2067, 0x2067 },
	{ 0xfb1d, 0xfdff }, { 0xfe70, 0xfefe }, { 0x10800, 0x10fff }, { 0x1e800, 0x1efff },
};

static bool may_reorder(const char *at, const char *end)
{
	while (at < end) {
		unsigned char lead = *at;
		uint32_t codepoint;

		/* Ideographs are passed without being decoded. */
		if (lead < FIRST_LEAD_BYTE || (lead > 0xe2 && lead < 0xef)) {
			at++;
			continue;
		}
		codepoint = codepoint_next(&at);
		for (size_t i = 0; i < ARRAY_SIZE(reordering); i++)
			if (codepoint >= reordering[i].first && codepoint <= reordering[i].last)
				return true;
	}
	return false;
}

/* FriBidi takes a mark that is newer than its tables for a letter of that script. */
static FriBidiCharType type_of(uint32_t codepoint)
{
	FriBidiCharType type = fribidi_get_bidi_type(codepoint);

	if (FRIBIDI_IS_RTL(type) &&
	    utf8proc_category((utf8proc_int32_t)codepoint) == UTF8PROC_CATEGORY_MN)
		return FRIBIDI_TYPE_NSM;
	return type;
}

/* Resolves the piece that starts here. Returns its direction. */
static FriBidiParType resolve(struct bidi *bidi, const char *start, FriBidiParType direction)
{
	FriBidiCharType types[BIDI_PIECE_BYTES];
	FriBidiBracketType brackets[BIDI_PIECE_BYTES];
	FriBidiLevel levels[BIDI_PIECE_BYTES];
	uint16_t offsets[BIDI_PIECE_BYTES];
	const char *at = start;
	int count = 0;

	for (; at < bidi->next_paragraph && at - start < BIDI_PIECE_BYTES; count++) {
		uint32_t codepoint;

		offsets[count] = at - start;
		codepoint = codepoint_next(&at);
		types[count] = type_of(codepoint);
		brackets[count] = FRIBIDI_NO_BRACKET;
		if (types[count] == FRIBIDI_TYPE_ON)
			brackets[count] = fribidi_get_bracket(codepoint);
		if (!codepoint)
			at = bidi->next_paragraph;
	}
	bidi->piece = start;
	bidi->piece_end = at;
	if (!fribidi_get_par_embedding_levels_ex(types, brackets, count, &direction, levels))
		memset(levels, FRIBIDI_IS_RTL(direction) ? 1 : 0, count);

	memset(bidi->levels, 0, MIN(at - start, BIDI_PIECE_BYTES));
	for (int i = 0; i < count; i++)
		bidi->levels[offsets[i]] = MIN(levels[i], BIDI_MAX_LEVEL - !(levels[i] % 2));
	return direction;
}

void bidi_init(struct bidi *bidi, const char *text)
{
	bidi->reorders = bidi->right_to_left = false;
	bidi->next_paragraph = bidi->piece = bidi->piece_end = text;
}

void bidi_seek(struct bidi *bidi, const char *at)
{
	const char *start = bidi->next_paragraph, *newline;

	if (at < start)
		return;
	newline = memrchr(start, '\n', at - start);
	if (newline)
		start = newline + 1;
	bidi->next_paragraph = strchrnul(at, '\n') + 1;
	bidi->reorders = may_reorder(start, bidi->next_paragraph - 1);
	bidi->right_to_left =
		bidi->reorders && FRIBIDI_IS_RTL(resolve(bidi, start, FRIBIDI_PAR_ON));
}

int bidi_level(struct bidi *bidi, const char *at)
{
	bidi_seek(bidi, at);
	if (!bidi->reorders)
		return 0;
	assert(at >= bidi->piece);
	if (at >= bidi->piece_end || at - bidi->piece >= BIDI_PIECE_BYTES)
		resolve(bidi, at, bidi->right_to_left ? FRIBIDI_PAR_RTL : FRIBIDI_PAR_LTR);
	return bidi->levels[at - bidi->piece];
}

static void reverse(int *first, int *last)
{
	for (; first < last; first++, last--) {
		int index = *first;

		*first = *last;
		*last = index;
	}
}

void bidi_order(const struct character *line, int count, int *order)
{
	int highest = 0;

	for (int i = 0; i < count; i++) {
		order[i] = i;
		highest = MAX(highest, line[i].level);
	}
	for (int level = highest; level > 0; level--) {
		for (int start = 0, end = 0; start < count; start = ++end) {
			while (end < count && line[order[end]].level >= level)
				end++;
			if (end > start)
				reverse(&order[start], &order[end - 1]);
		}
	}
}

static char *spell_control(char *end, uint32_t codepoint)
{
	return character_spell(end, &(struct character){ .codepoint = codepoint });
}

/* Each override raises the level by one. The marks keep the paragraph's own rules away. */
char *bidi_spell(char *end, const struct character *character)
{
	if (!character->level && !character->joins)
		return character_spell(end, character);
	for (int level = 1; level <= character->level; level++)
		end = spell_control(end, level % 2 ? FRIBIDI_CHAR_RLO : FRIBIDI_CHAR_LRO);
	end = spell_control(end, FRIBIDI_CHAR_LRM);
	if (character->joins & JOINS_PREVIOUS)
		end = spell_control(end, ZERO_WIDTH_JOINER);
	end = character_spell(end, character);
	if (character->joins & JOINS_NEXT)
		end = spell_control(end, ZERO_WIDTH_JOINER);
	return spell_control(end, FRIBIDI_CHAR_LRM);
}
