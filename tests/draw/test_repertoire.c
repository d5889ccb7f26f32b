/* What each built-in font, and each size of the grid's cells, makes of all of Unicode. */
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "daemon/draw/font.h"
#include "tests/draw/support.h"

#define NO_FONT_HAS_IT 0x10fffd
#define LAST_ASSIGNED 0xe01ef /* Beyond it is only private use. */

static const struct font_source sources[] = {
	{ .system_face = FACE_FIXED_4X6 },
	{ .system_face = FACE_CLEAN_6X8 },
	{ .system_face = FACE_TERMINUS_8X16 },
	{ .system_face = FACE_TERMINUS_12X24 },
	{ .system_face = FACE_TERMINUS_16X32 },
	{ .system_face = FACE_CLEAN_6X8, .cell_width = 6 },
	{ .system_face = FACE_CLEAN_6X8, .cell_width = 8 },
	{ .system_face = FACE_TERMINUS_8X16, .cell_width = 8 },
};

static struct system_faces faces;
static struct font *font;

static void open_font(int index)
{
	struct font_source source = sources[index];

	source.system = &faces;
	font = font_new("swept", &source);
	ck_assert_ptr_nonnull(font);
}

static void close_font(void)
{
	font_free(font);
	system_faces_close(&faces);
	faces = (struct system_faces){ 0 };
}

/* The dots of a glyph, wherever it lies. */
static bool same_shape(const struct glyph *a, const struct glyph *b)
{
	return a->width == b->width && a->height == b->height && a->scale == b->scale &&
	       memcmp(a->bits, b->bits, glyph_stride(a) * a->height) == 0;
}

static struct bitmap look_of(const char *text)
{
	struct bitmap bitmap = blank(64, 32);

	draw_text(&bitmap, rect_of(&bitmap), text, &(struct text_style){ .font = font });
	return bitmap;
}

static bool look_alike(const char *a, const char *b)
{
	struct bitmap first = look_of(a), second = look_of(b);

	return bitmap_equal(&first, &second);
}

static const char *spelt(char text[CHARACTER_MAX_BYTES], uint32_t codepoint)
{
	character_spell(text, &CHARACTER(codepoint, 1));
	return text;
}

/* They are marks by category, but only choose how something else looks. */
static bool is_selector(uint32_t code)
{
	return utf8proc_get_property(code)->ignorable &&
	       utf8proc_category(code) == UTF8PROC_CATEGORY_MN;
}

/* Returns what is wrong with how a code point shows by itself, or NULL. */
static const char *fault_of(uint32_t code, struct glyph *const boxes[2])
{
	utf8proc_category_t category = utf8proc_category(code);
	bool is_letter = category <= UTF8PROC_CATEGORY_NO && !is_selector(code);
	char text[CHARACTER_MAX_BYTES];
	struct characters characters = { .at = spelt(text, code) };
	const struct glyph *glyph;
	struct character character;
	struct rect ink;

	if (!characters_next(&characters, &character) || !character.cells)
		return is_letter || category == UTF8PROC_CATEGORY_ZS ? "is left out" : NULL;
	glyph = font_glyph(font, &character);
	ink = glyph_ink(glyph);
	if (codepoint_is_blank(code) ||
	    (category >= UTF8PROC_CATEGORY_ZS && category <= UTF8PROC_CATEGORY_ZP))
		return ink.w || font_advance(font, &character) <= 0 ? "is not a gap" : NULL;
	if (is_letter && !ink.w)
		return "has no ink";
	if (ink.w &&
	    (ink.x < 0 || (ink.x + ink.w) * glyph->scale > font_advance(font, &character) ||
	     -ink.y * glyph->scale > font_ascent(font) ||
	     (ink.y + ink.h) * glyph->scale > font_height(font) - font_ascent(font)))
		return "leaves its place";
	if (!glyph->stand_in && (same_shape(glyph, boxes[0]) || same_shape(glyph, boxes[1])))
		return "looks like the box";
	return NULL;
}

START_TEST(spaces_are_blank_letters_are_not_and_only_the_box_is_a_box)
{
	struct glyph *boxes[2];

	open_font(_i);
	for (int i = 0; i < 2; i++)
		boxes[i] = glyph_copy(font_glyph(font, &CHARACTER(NO_FONT_HAS_IT, i + 1)));
	for (uint32_t code = 1; code <= LAST_ASSIGNED; code++) {
		utf8proc_category_t category = utf8proc_category(code);
		const char *fault;

		if (category == UTF8PROC_CATEGORY_CN || category == UTF8PROC_CATEGORY_CS)
			continue;
		fault = fault_of(code, boxes);
		if (fault)
			ck_abort_msg("U+%04X %s", code, fault);
	}
	free(boxes[0]);
	free(boxes[1]);
}
END_TEST

START_TEST(an_accented_letter_is_no_box_and_a_capital_stays_one)
{
	char capital[CHARACTER_MAX_BYTES], small[CHARACTER_MAX_BYTES];

	open_font(_i);
	for (uint32_t code = 0xc0; code < 0x1f00; code = code == 0x4ff ? 0x1e00 : code + 1) {
		utf8proc_int32_t parts[4];

		if (utf8proc_tolower(code) == (int)code ||
		    utf8proc_decompose_char(code, parts, 4, UTF8PROC_DECOMPOSE, NULL) < 2 ||
		    !font_can_show(font, spelt(capital, parts[0])))
			continue;
		spelt(capital, code);
		spelt(small, utf8proc_tolower(code));
		ck_assert_msg(!look_alike(capital, small), "%s looks like %s", capital, small);
		ck_assert_msg(!look_alike(capital, "\U0010fffd"), "%s is a box", capital);
		ck_assert_msg(parts[0] > 'Z' || !look_alike(small, "\U0010fffd"), "%s is a box",
			      small);
	}
}
END_TEST

START_TEST(what_cannot_show_falls_back_without_changing_its_meaning)
{
	open_font(_i);
	ck_assert(look_alike("1\u202f234", "1 234"));
	ck_assert(look_alike("👍🏽❤️", "👍❤"));
	ck_assert(!look_alike("⏸", "\U0010fffd"));
	ck_assert(!look_alike("⁵", "5") && !look_alike("≠", "=") && !look_alike("①", "1"));
	ck_assert(font_can_show(font, "Tiếng Việt ỚỜỞỠỢ ẤẦẨẪẬ ỨỪỬỮỰ") == (font_height(font) >= 16));
}
END_TEST

START_TEST(marks_are_drawn_on_their_base)
{
	static const char *const pairs[][2] = {
		{ "क", "कु" },
		{ "क", "का" },
		{ "क", "कि" },
		{ "ท", "ที" },
		{ "ที", "ที่" },
		{ "ש", "שׁ" },
		{ "שׂ", "שׁ" },
		{ "ب", "بَ" },
		{ "بّ", "بَّ" },
		{ "q", "q\u0301" },
		{ "q\u0300", "q\u0301" },
	};
	struct text_style style = { 0 };

	open_font(_i);
	style.font = font;
	for (size_t i = 0; font_height(font) >= 16 && i < ARRAY_SIZE(pairs); i++) {
		ck_assert_msg(!look_alike(pairs[i][0], pairs[i][1]), "%s", pairs[i][1]);
		ck_assert_int_eq(measure_text(pairs[i][0], TEXT_UNBOUNDED, &style).w,
				 measure_text(pairs[i][1], TEXT_UNBOUNDED, &style).w);
	}
	/* A vowel that cannot be drawn must not leave another word behind. */
	ck_assert(!look_alike("a\u0941", "a"));
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("repertoire", &tests);
	const int count = ARRAY_SIZE(sources);

	tcase_add_checked_fixture(tests, NULL, close_font);
	tcase_add_loop_test(tests, spaces_are_blank_letters_are_not_and_only_the_box_is_a_box, 0,
			    count);
	tcase_add_loop_test(tests, an_accented_letter_is_no_box_and_a_capital_stays_one, 0, count);
	tcase_add_loop_test(tests, what_cannot_show_falls_back_without_changing_its_meaning, 0,
			    count);
	tcase_add_loop_test(tests, marks_are_drawn_on_their_base, 0, count);
	return suite;
}
