#include "daemon/draw/unicode.h"

#include <fribidi.h>
#include <string.h>
#include <utf8proc.h>

#include "common/escape.h"

#define FIRST_MARK 0x300
#define FIRST_MARK_LEAD_BYTE 0xcc
#define GRAPHEME_JOINER 0x34f
#define LAM 0x644
#define LINE_SEPARATOR 0x2028
#define PARAGRAPH_SEPARATOR 0x2029
#define REPLACEMENT_CHARACTER 0xfffd

/* No code point is made of more than four parts. */
#define MAX_PARTS (4 + CHARACTER_MAX_MARKS)

enum role {
	ROLE_CONTROL,
	ROLE_BASE,
	ROLE_MARK,
	ROLE_UNSEEN,
	ROLE_SKIN_TONE, /* No font has toned emoji, so it shows only where it stands alone. */
	ROLE_JAMO,	/* A Hangul vowel or final consonant, which may complete a syllable. */
};

struct parts {
	utf8proc_int32_t at[MAX_PARTS];
	int count;
};

static bool within(uint32_t codepoint, uint32_t first, uint32_t last)
{
	return codepoint >= first && codepoint <= last;
}

uint32_t codepoint_next(const char **at)
{
	enum escape_state escape = ESCAPE_NONE;
	utf8proc_int32_t codepoint;
	utf8proc_ssize_t size;

	if (**at == ESCAPE_BYTE)
		while (escape_takes(&escape, **at))
			(*at)++;
	codepoint = (unsigned char)**at;
	if (codepoint < 0x80)
		size = codepoint != 0;
	else
		size = utf8proc_iterate((const utf8proc_uint8_t *)*at, -1, &codepoint);
	*at += size < 0 ? 1 : size;
	return size < 0 ? REPLACEMENT_CHARACTER : (uint32_t)codepoint;
}

bool codepoint_is_blank(uint32_t codepoint)
{
	return utf8proc_category(codepoint) == UTF8PROC_CATEGORY_ZS || codepoint == 0x2800 ||
	       within(codepoint, 0x115f, 0x1160) || codepoint == 0x3164 || codepoint == 0xffa0;
}

static bool is_variation_selector(uint32_t codepoint)
{
	return within(codepoint, 0xfe00, 0xfe0f) || within(codepoint, 0xe0100, 0xe01ef) ||
	       within(codepoint, 0x180b, 0x180f) || codepoint == GRAPHEME_JOINER;
}

/* Most of any Chinese text; they are wide, and made of no parts. */
static bool is_ideograph(uint32_t codepoint)
{
	return within(codepoint, 0x4e00, 0x9fa5);
}

static enum role role_of(uint32_t codepoint)
{
	if (within(codepoint, ' ', '~') || is_ideograph(codepoint))
		return ROLE_BASE;
	if (within(codepoint, 0x1160, 0x11ff))
		return ROLE_JAMO;
	if (within(codepoint, 0x1f3fb, 0x1f3ff))
		return ROLE_SKIN_TONE;
	switch (utf8proc_category(codepoint)) {
	case UTF8PROC_CATEGORY_CC:
		return ROLE_CONTROL;
	case UTF8PROC_CATEGORY_CF:
		return ROLE_UNSEEN;
	case UTF8PROC_CATEGORY_MC:
	case UTF8PROC_CATEGORY_ME:
	case UTF8PROC_CATEGORY_MN:
		return is_variation_selector(codepoint) ? ROLE_UNSEEN : ROLE_MARK;
	default:
		return ROLE_BASE;
	}
}

static int combining_class(utf8proc_int32_t codepoint)
{
	return utf8proc_get_property(codepoint)->combining_class;
}

/* Adds the canonical decomposition, keeping marks in canonical order. */
static void add_parts(struct parts *parts, uint32_t codepoint)
{
	utf8proc_int32_t added[MAX_PARTS];
	utf8proc_ssize_t count;

	count = utf8proc_decompose_char(codepoint, added, MAX_PARTS, UTF8PROC_DECOMPOSE, NULL);
	for (int i = 0; i < count && parts->count < MAX_PARTS; i++) {
		int rank = combining_class(added[i]), place = parts->count++;

		for (; rank && place > 0 && combining_class(parts->at[place - 1]) > rank; place--)
			parts->at[place] = parts->at[place - 1];
		parts->at[place] = added[i];
	}
}

static void compose(struct parts *parts)
{
	if (parts->count > 1)
		parts->count = utf8proc_normalize_utf32(parts->at, parts->count,
							UTF8PROC_COMPOSE | UTF8PROC_STABLE);
}

static bool completes_syllable(uint32_t *base, uint32_t jamo)
{
	struct parts pair = { { *base, jamo }, 2 };

	compose(&pair);
	if (pair.count == 1)
		*base = pair.at[0];
	return pair.count == 1;
}

/* Reads what belongs to the base before it. The parts stay empty unless there are marks. */
static void read_followers(const char **at, uint32_t *base, struct parts *parts)
{
	const char *ahead = *at;

	while ((unsigned char)*ahead >= FIRST_MARK_LEAD_BYTE || *ahead == ESCAPE_BYTE) {
		uint32_t next = codepoint_next(&ahead);
		enum role role = role_of(next);

		if (role == ROLE_UNSEEN)
			continue;
		if (role == ROLE_MARK) {
			if (parts->count == 0)
				add_parts(parts, *base);
			if (parts->count < MAX_PARTS)
				add_parts(parts, next);
		} else if (role != ROLE_SKIN_TONE && !(role == ROLE_JAMO && !parts->count &&
						       completes_syllable(base, next))) {
			return;
		}
		*at = ahead;
	}
}

static void read_character(const char **at, uint32_t base, struct character *character)
{
	struct parts parts;
	bool marked;

	parts.count = 0;
	read_followers(at, &base, &parts);
	marked = parts.count > 0;
	*character = (struct character){ .codepoint = base, .cells = 1 + is_ideograph(base) };
	if (!marked && (base < FIRST_MARK || is_ideograph(base)))
		return;

	if (!marked && utf8proc_get_property(base)->decomp_seqindex != UINT16_MAX)
		add_parts(&parts, base);
	compose(&parts);
	/* NFC leaves a few letters in parts. Their fonts have them whole. */
	if (marked || parts.count == 1)
		character->codepoint = parts.at[0];
	for (int i = 1; marked && i < parts.count && i <= CHARACTER_MAX_MARKS; i++)
		character->marks[character->mark_count++] = parts.at[i];
	if (character->codepoint >= FIRST_MARK && utf8proc_charwidth(character->codepoint) == 2)
		character->cells = 2;
}

static bool is_arabic(uint32_t codepoint)
{
	return within(codepoint, 0x600, 0x6ff) || within(codepoint, 0x750, 0x77f);
}

static bool is_alef(uint32_t codepoint)
{
	return codepoint == 0x622 || codepoint == 0x623 || codepoint == 0x625 || codepoint == 0x627;
}

/* Lam and alef are written as one sign. Returns whether an alef followed. */
static bool read_alef(const char **at, struct character *lam)
{
	const char *ahead = *at;
	uint32_t next = codepoint_next(&ahead);
	struct character alef;

	if (!is_alef(next))
		return false;
	read_character(&ahead, next, &alef);
	if (lam->mark_count + 1 + alef.mark_count > CHARACTER_MAX_MARKS)
		return false;
	lam->marks[lam->mark_count++] = alef.codepoint;
	for (int i = 0; i < alef.mark_count; i++)
		lam->marks[lam->mark_count++] = alef.marks[i];
	*at = ahead;
	return true;
}

static bool joins_what_precedes(const char *at)
{
	FriBidiJoiningType type;

	do
		type = fribidi_get_joining_type(codepoint_next(&at));
	while (*at && FRIBIDI_IS_JOIN_SKIPPED(type));
	return FRIBIDI_JOINS_RIGHT(type);
}

static void join(struct characters *characters, struct character *letter)
{
	FriBidiJoiningType type = fribidi_get_joining_type(letter->codepoint);

	if (letter->codepoint == LAM && read_alef(&characters->at, letter))
		type = FRIBIDI_JOINING_TYPE_R;
	if (characters->joining && FRIBIDI_JOINS_RIGHT(type))
		letter->joins |= JOINS_PREVIOUS;
	characters->joining = FRIBIDI_JOINS_LEFT(type);
	if (characters->joining && joins_what_precedes(characters->at))
		letter->joins |= JOINS_NEXT;
}

bool characters_next(struct characters *characters, struct character *character)
{
	uint32_t codepoint;
	enum role role;

	do {
		characters->start = characters->at;
		codepoint = codepoint_next(&characters->at);
		role = role_of(codepoint);
		if (role == ROLE_UNSEEN &&
		    !FRIBIDI_IS_JOIN_SKIPPED(fribidi_get_joining_type(codepoint)))
			characters->joining = codepoint == ZERO_WIDTH_JOINER;
	} while (role == ROLE_UNSEEN);

	if (role == ROLE_MARK)
		characters->at = characters->start;
	if (role == ROLE_MARK || within(codepoint, LINE_SEPARATOR, PARAGRAPH_SEPARATOR))
		codepoint = ' ';
	if (role == ROLE_CONTROL)
		*character = (struct character){ .codepoint = codepoint };
	else
		read_character(&characters->at, codepoint, character);

	if (is_arabic(character->codepoint))
		join(characters, character);
	else
		characters->joining = false;
	return codepoint != 0;
}

bool characters_ended(const char *at)
{
	uint32_t codepoint;

	do
		codepoint = codepoint_next(&at);
	while (role_of(codepoint) == ROLE_UNSEEN);
	return codepoint == 0;
}

char *character_spell(char *end, const struct character *character)
{
	end += utf8proc_encode_char(character->codepoint, (utf8proc_uint8_t *)end);
	for (int i = 0; i < character->mark_count; i++)
		end += utf8proc_encode_char(character->marks[i], (utf8proc_uint8_t *)end);
	*end = '\0';
	return end;
}

/* Returns 0 if there is none. */
static uint32_t take_alef(struct character *character)
{
	for (int i = 0; i < character->mark_count; i++) {
		uint32_t mark = character->marks[i];

		if (is_alef(mark)) {
			character->mark_count--;
			memmove(&character->marks[i], &character->marks[i + 1],
				(character->mark_count - i) * sizeof(mark));
			character->marks[character->mark_count] = 0;
			return mark;
		}
	}
	return 0;
}

static void shape_arabic(struct character *character)
{
	static const FriBidiLevel levels[] = { 1, 1 };
	FriBidiChar letters[] = { character->codepoint, take_alef(character) };
	FriBidiArabicProp sides[] = { FRIBIDI_MASK_ARAB_SHAPES, FRIBIDI_JOINING_TYPE_R };
	int count = letters[1] ? 2 : 1;

	if (character->joins & JOINS_PREVIOUS)
		sides[0] |= FRIBIDI_MASK_JOINS_RIGHT;
	if (character->joins & JOINS_NEXT || count == 2)
		sides[0] |= FRIBIDI_MASK_JOINS_LEFT;
	fribidi_shape_arabic(FRIBIDI_FLAGS_ARABIC, levels, count, sides, letters);
	character->codepoint = letters[count - 1];
}

void character_shape(struct character *character)
{
	if (is_arabic(character->codepoint))
		shape_arabic(character);
	else if (FRIBIDI_LEVEL_IS_RTL(character->level))
		fribidi_get_mirror_char(character->codepoint, &character->codepoint);
	character->level = character->joins = 0;
}
