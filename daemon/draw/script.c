#include "daemon/draw/script.h"

#include <utf8proc.h>

#define TATWEEL 0x640

/* Combining classes. Those below the first are placed within their letters. */
#define CLASS_FIRST_FREE 27
#define CLASS_FIRST_ATTACHED 200
#define CLASS_LAST_ATTACHED 216

/* Vowel signs that are typed after their consonant, and written before it. */
static const uint16_t leading_vowels[] = { 0x93f, 0x94e, 0x9bf,	 0x9c7,	 0x9c8,	 0xa3f,	 0xabf,
					   0xb47, 0xbc6, 0xbc7,	 0xbc8,	 0xd46,	 0xd47,	 0xd48,
					   0xdd9, 0xddb, 0x1031, 0x17c1, 0x17c2, 0x17c3, 0 };

bool script_needs_ink(uint32_t codepoint)
{
	utf8proc_category_t category = utf8proc_category(codepoint);

	return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_NO;
}

enum mark_place script_mark_place(uint32_t mark, int advance)
{
	const utf8proc_property_t *property = utf8proc_get_property(mark);
	int rank = property->combining_class;

	if (property->category == UTF8PROC_CATEGORY_MC && advance > 0) {
		for (const uint16_t *vowel = leading_vowels; *vowel; vowel++)
			if (*vowel == mark)
				return MARK_BEFORE;
		return MARK_AFTER;
	}
	if (rank < CLASS_FIRST_FREE ||
	    (rank >= CLASS_FIRST_ATTACHED && rank <= CLASS_LAST_ATTACHED))
		return MARK_OVER;
	return MARK_CLEAR;
}

/* Devanagari, Bengali and Gurmukhi. */
static bool hangs_from_a_line(uint32_t codepoint)
{
	return codepoint >= 0x900 && codepoint <= 0xa7f;
}

void script_find_joins(uint32_t codepoint, const struct glyph *glyph, bool *left, bool *right)
{
	int form = utf8proc_get_property(codepoint)->decomp_type;

	if (hangs_from_a_line(codepoint)) {
		struct rect ink = glyph_ink(glyph);

		*left = ink.x <= 0;
		*right = ink.x + ink.w >= glyph->advance;
	} else if (form == UTF8PROC_DECOMP_TYPE_MEDIAL || codepoint == TATWEEL) {
		*left = *right = true;
	} else {
		*left = form == UTF8PROC_DECOMP_TYPE_INITIAL;
		*right = form == UTF8PROC_DECOMP_TYPE_FINAL;
	}
}

bool script_is_capital(uint32_t codepoint)
{
	return utf8proc_category(codepoint) == UTF8PROC_CATEGORY_LU &&
	       (uint32_t)utf8proc_tolower(codepoint) != codepoint;
}

bool script_has_case(uint32_t codepoint)
{
	utf8proc_category_t category = utf8proc_category(codepoint);

	return category == UTF8PROC_CATEGORY_LU || category == UTF8PROC_CATEGORY_LL;
}

bool script_is_arabic(uint32_t codepoint)
{
	return (codepoint >= 0x600 && codepoint <= 0x6ff) ||
	       (codepoint >= 0xfb50 && codepoint <= 0xfbff) ||
	       (codepoint >= 0xfe80 && codepoint <= 0xfefc);
}

bool script_is_south_asian(uint32_t codepoint)
{
	return codepoint >= 0x900 && codepoint <= 0xeff;
}
