#include <fribidi.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "daemon/draw/bidi.h"
#include "tests/draw/support.h"

#define WIDTH 256
#define HEIGHT 64
#define LETTERS 12

static struct bitmap drawn(struct rect box, const char *text, struct text_style style)
{
	struct bitmap bitmap = blank(WIDTH, HEIGHT);

	draw_text(&bitmap, box, text, &style);
	return bitmap;
}

/* Each line of the text is drawn as it stands, from left to right. */
static struct bitmap as_it_stands(const char *text, struct text_style style)
{
	char forced[512], *end = forced;

	for (const char *at = text; *at; at++) {
		if (at == text || at[-1] == '\n') {
			end += utf8proc_encode_char(FRIBIDI_CHAR_LRM, (utf8proc_uint8_t *)end);
			end += utf8proc_encode_char(FRIBIDI_CHAR_LRO, (utf8proc_uint8_t *)end);
		}
		*end++ = *at;
	}
	*end = '\0';
	return drawn((struct rect){ 0, 0, WIDTH, HEIGHT }, forced, style);
}

static void encode(const FriBidiChar *letters, char *text)
{
	for (int i = 0; i < LETTERS; i++)
		if (letters[i] != FRIBIDI_CHAR_FILL)
			text += utf8proc_encode_char(letters[i], (utf8proc_uint8_t *)text);
	*text = '\0';
}

START_TEST(a_line_looks_as_fribidi_alone_would_have_it)
{
	static const uint16_t alphabet[] = u"aZ  12%.-()[]אבגללסلللااآبتسمهويپگـ٣،";
	struct text_style style = { .font = fonts_at(test_fonts(), _i) };
	struct random random = { 1 + _i };

	for (int round = 0; round < 500; round++) {
		FriBidiChar logical[LETTERS], visual[LETTERS];
		FriBidiParType direction = FRIBIDI_PAR_ON;
		char text[4 * LETTERS], expected[4 * LETTERS];
		struct bitmap ours, theirs;

		for (int i = 0; i < LETTERS; i++)
			logical[i] = alphabet[random_next(&random) % (ARRAY_SIZE(alphabet) - 1)];
		ck_assert(fribidi_log2vis(logical, LETTERS, &direction, visual, NULL, NULL, NULL));
		encode(logical, text);
		encode(visual, expected);
		ours = drawn((struct rect){ 0, 0, WIDTH, HEIGHT }, text, style);
		theirs = as_it_stands(expected, style);
		ck_assert_msg(bitmap_equal(&ours, &theirs), "%s", text);
	}
}
END_TEST

/* In eight columns and two lines. */
static const struct {
	const char *text, *seen;
	bool wrap, ellipsis;
} layouts[] = {
	{ "מטבח 21°", "21° חבטמ", false, false },
	{ "\033[1mאב\033[m 1", "1 בא", false, false },
	{ "אב cd\ncd אב", "cd בא\ncd בא", false, false },
	{ "אבגדהו ab זח", "והדגבא\nחז ab", true, false },
	{ "abcdef אב gh", "abcdef\nבא gh", true, false },
	{ "אבגדהוזחטי", "חזוהדגבא", false, false },
	{ "אבגדהוזחטי", "…זוהדגבא", false, true },
	{ "ab גדהוזחטי", "ab והדג…", false, true },
	{ "אָב", "באָ", false, false },
	{ "بَب", "\ufe90\ufe91\u064e", false, false },
	{ "ب\u200cب", "\ufe8f\ufe8f", false, false },
	{ "ب\u200d", "\ufe91", false, false },
};

START_TEST(a_paragraph_keeps_its_direction_however_it_is_cut)
{
	struct text_style style = style_in("medium");
	struct bitmap expected = as_it_stands(layouts[_i].seen, style);

	style.wrap = layouts[_i].wrap;
	style.ellipsis = layouts[_i].ellipsis;
	assert_same(drawn((struct rect){ 0, 0, 64, 32 }, layouts[_i].text, style), expected);
}
END_TEST

START_TEST(both_ends_of_a_very_long_line_are_right)
{
	const int words = 20000;
	struct text_style style = style_in("small");
	char *text = calloc(words + 2, sizeof("אב ")), *end = text;

	ck_assert_ptr_nonnull(text);
	for (int i = 0; i < words; i++)
		end = stpcpy(end, "אב ");
	stpcpy(end, "גד 12");
	assert_same(drawn((struct rect){ 0, 0, 30, 8 }, text, style), as_it_stands("בא בא", style));
	assert_same(drawn((struct rect){ 0, 0, TEXT_UNBOUNDED, 8 }, text, style),
		    as_it_stands("12 דג בא בא בא בא בא בא בא בא בא בא בא בא בא", style));
	free(text);
}
END_TEST

START_TEST(joined_letters_touch_in_every_font_that_has_them)
{
	struct text_style style = { .font = fonts_at(test_fonts(), _i) };
	struct bitmap word = drawn((struct rect){ 0, 0, WIDTH, HEIGHT }, "مستقبل", style);
	struct rect ink = ink_bounds(&word);

	for (int x = ink.x; x < ink.x + ink.w; x++) {
		bool inked = false;

		for (int y = 0; y < HEIGHT; y++)
			inked |= bitmap_get(&word, x, y);
		ck_assert_msg(inked, "a gap at %d in %s", x, font_name(style.font));
	}
}
END_TEST

START_TEST(no_mark_turns_a_paragraph)
{
	for (utf8proc_int32_t mark = 0; mark <= 0x10ffff; mark++) {
		char text[8] = "(";
		struct bidi bidi;

		if (utf8proc_category(mark) != UTF8PROC_CATEGORY_MN)
			continue;
		utf8proc_encode_char(mark, (utf8proc_uint8_t *)text + 1);
		bidi_init(&bidi, text);
		ck_assert_msg(bidi_level(&bidi, text) == 0, "U+%04X does", mark);
	}
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_fonts("bidi", &tests);

	tcase_add_loop_test(tests, a_line_looks_as_fribidi_alone_would_have_it, 0, 5);
	tcase_add_loop_test(tests, a_paragraph_keeps_its_direction_however_it_is_cut, 0,
			    ARRAY_SIZE(layouts));
	tcase_add_test(tests, no_mark_turns_a_paragraph);
	tcase_add_test(tests, both_ends_of_a_very_long_line_are_right);
	tcase_add_loop_test(tests, joined_letters_touch_in_every_font_that_has_them, 1, 5);
	return suite;
}
