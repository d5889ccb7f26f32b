#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "daemon/draw/unicode.h"
#include "tests/draw/support.h"

/* What is read has a bar after each character, or two after a wide one. */
static const char *const readings[][2] = {
	{ "", "" },
	{ "a\n\x7f", "a|\n\x7f" },
	{ "\033[1;32ma\033(B\033[m", "a|" },
	{ "\033]8;;http://é\033\\a\033]0;title\ab", "a|b|" },
	{ "\033[1", "" },
	{ "\033[\n\033]0;\na", "\n\na|" },
	{ "\033é\033", "é|" },
	{ "\xc2\x85", "\xc2\x85" },
	{ "e\u0301x", "é|x|" },
	{ "e\033[m\u0301", "é|" },
	{ "e\u0302\u0323", "\u1ec7|" },
	{ "\u00ea\u0323", "\u1ec7|" },
	{ "q\u0301", "q\u0301|" },
	{ "\u0301a\n\u0301", " \u0301|a|\n \u0301|" },
	{ "\ufeffa\u200b\u00adb", "a|b|" },
	{ "a\u2028b", "a| |b|" },
	{ "\u2126", "\u03a9|" },
	{ "\u0958", "\u0958|" },
	{ "कुल", "कु|ल|" },
	{ "ที่นี่", "ที่|นี่|" },
	{ "سلَام", "س|لَا|م|" },
	{ "\u1112\u1161\u11ab", "\ud55c||" },
	{ "a\u1161", "a|\u1161|" },
	{ "\u304b\u3099\uff71", "\u304c||\uff71|" },
	{ "\U0001f600\u2764\ufe0f", "\U0001f600||\u2764|" },
	{ "\U0001f44d\U0001f3fd!", "\U0001f44d||!|" },
	{ "\xff!\xe4", "\ufffd|!|\ufffd|" },
	{ "a\u0301\u0301\u0301\u0301\u0301\u0301\u0301\u0301\u0301b",
	  "á\u0301\u0301\u0301\u0301|b|" },
};

static const char *spell(const char *text, char *spelt, const char *bar)
{
	struct characters characters = { .at = text };
	struct character character;
	char *end = spelt;

	*end = '\0';
	while (characters_next(&characters, &character)) {
		end = character_spell(end, &character);
		for (int i = 0; i < character.cells; i++)
			end = stpcpy(end, bar);
	}
	ck_assert(!characters_next(&characters, &character));
	return spelt;
}

START_TEST(text_reads_as_a_display_shows_it)
{
	char spelt[64];

	ck_assert_str_eq(spell(readings[_i][0], spelt, "|"), readings[_i][1]);
}
END_TEST

START_TEST(composition_agrees_with_nfc)
{
	static const int alphabet[] = { 'a',   'e',   'o',   'C',    'q',    0xe9,   0xf4,  0x3b1,
					0x438, 0x300, 0x301, 0x302,  0x306,  0x308,  0x313, 0x31b,
					0x323, 0x327, 0x345, 0x212b, 0x304b, 0x3099, 0x941 };
	struct random random = { 1 };

	for (int round = 0; round < 3000; round++) {
		utf8proc_uint8_t text[32] = "a", *end = text + 1, *normal;
		char spelt[64];

		for (int i = 0; i < CHARACTER_MAX_MARKS; i++)
			end += utf8proc_encode_char(
				alphabet[random_next(&random) % ARRAY_SIZE(alphabet)], end);
		normal = utf8proc_NFC(text);
		ck_assert_str_eq(spell((const char *)text, spelt, ""), (const char *)normal);
		free(normal);
	}
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("unicode", &tests);

	tcase_add_loop_test(tests, text_reads_as_a_display_shows_it, 0, ARRAY_SIZE(readings));
	tcase_add_test(tests, composition_agrees_with_nfc);
	return suite;
}
