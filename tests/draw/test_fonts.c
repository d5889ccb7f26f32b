#include <stdlib.h>
#include <string.h>

#include "daemon/draw/cell_font.h"
#include "daemon/draw/font.h"
#include "tests/draw/support.h"

#define TERMINUS "/usr/share/fonts/opentype/terminus/terminus-normal.otb"
#define NO_FONT_HAS_IT 0x10fffd

static const struct size cell_sizes[] = { { 8, 16 }, { 8, 8 }, { 6, 8 } };

static const struct {
	const char *name;
	struct size size;
} built_in[] = {
	{ "tiny", { 4, 6 } },	 { "small", { 6, 8 } },	 { "medium", { 8, 16 } },
	{ "large", { 12, 24 } }, { "huge", { 16, 32 } },
};

static bool is_box(struct font *font, uint32_t codepoint, int cells)
{
	const struct glyph *glyph = font_glyph(font, &CHARACTER(codepoint, cells));
	struct glyph *box = glyph_new_box(
		(struct glyph_room){ cells * font_width(font), font_ascent(font), 0 });
	bool same;

	box->left = glyph->left;
	same = glyph_equal(glyph, box);
	free(box);
	return same;
}

START_TEST(the_table_of_faces_agrees_with_their_files)
{
	struct system_faces faces = { 0 };
	struct face *face = system_faces_get(&faces, _i);

	ck_assert_ptr_nonnull(face);
	ck_assert_int_eq(face_room(face).width, system_face_room(_i).width);
	ck_assert_int_eq(face_room(face).ascent, system_face_room(_i).ascent);
	ck_assert_int_eq(face_room(face).descent, system_face_room(_i).descent);
	system_faces_close(&faces);
}
END_TEST

START_TEST(built_in_fonts_have_their_sizes_and_european_letters)
{
	static const uint32_t letters[] = {
		'A', '~', 0xb0, 0xdf, 0xe9, 0x142, 0x3a9, 0x416, 0x20ac
	};
	struct font *font = fonts_find(test_fonts(), built_in[_i].name);

	ck_assert_int_eq(font_width(font), built_in[_i].size.w);
	ck_assert_int_eq(font_height(font), built_in[_i].size.h);
	for (size_t i = 0; i < ARRAY_SIZE(letters); i++)
		ck_assert_msg(!is_box(font, letters[i], 1), "U+%04X", letters[i]);
	ck_assert(is_box(font, NO_FONT_HAS_IT, 1));
}
END_TEST

START_TEST(ideographs_show_only_where_they_can_be_read)
{
	struct font *font = fonts_find(test_fonts(), built_in[_i].name);

	ck_assert(is_box(font, 0x4e2d, 2) == (font_height(font) < 16));
	ck_assert(is_box(font, 0x1f600, 2) == (font_height(font) < 16));
}
END_TEST

START_TEST(a_font_knows_what_it_can_show_and_where_its_digits_lie)
{
	struct text_style style = style_in(built_in[_i].name);
	struct digit_rows rows = font_digit_rows(style.font);
	struct bitmap digits = blank(160, 32);

	ck_assert(font_can_show(style.font, "Küche\t21°\n"));
	ck_assert(font_can_show(style.font, "a中") == (font_height(style.font) >= 16));
	draw_text(&digits, rect_of(&digits), "0123456789", &style);
	ck_assert_int_eq(ink_bounds(&digits).y, rows.top);
	ck_assert_int_eq(ink_bounds(&digits).h, rows.height);
}
END_TEST

/* This also turns the cache over many times. */
START_TEST(no_glyph_leaves_its_columns_or_its_line)
{
	struct font *font = fonts_find(test_fonts(), built_in[_i].name);

	for (uint32_t code = ' '; code < 0x3000; code += code < 0x500 ? 1 : 3) {
		int advance = font_advance(font, &CHARACTER(code, 1));
		const struct glyph *glyph = font_glyph(font, &CHARACTER(code, 1));
		int top = font_ascent(font) - glyph->top * glyph->scale;

		if (advance % font_width(font) || glyph->left < 0 ||
		    (glyph->left + glyph->width) * glyph->scale > advance || top < 0 ||
		    top + glyph->height * glyph->scale > font_height(font))
			ck_abort_msg("U+%04X in %s", code, font_name(font));
	}
}
END_TEST

START_TEST(small_accented_letters_do_not_touch_their_neighbours)
{
	struct bitmap bitmap = with_text(48, 8, (struct point){ 0, 0 }, "mñmémÄmж");

	for (int x = 0; x < bitmap.width; x += 6)
		for (int y = 0; y < bitmap.height; y++)
			ck_assert(!bitmap_get(&bitmap, x, y));
}
END_TEST

START_TEST(configured_fonts_add_and_replace)
{
	const struct font_spec specs[] = {
		{ "small", "/usr/share/fonts/X11/misc/5x7.pcf.gz", 0 },
		{ "twenty", TERMINUS, 20 },
		{ "sans", PROPORTIONAL_FONT, FONT_MAX_PIXELS },
	};
	struct reason reason;
	struct fonts *fonts;
	struct font *sans;

	ck_assert_int_eq(fonts_open(&fonts, specs, ARRAY_SIZE(specs), &reason), 0);
	ck_assert_int_eq(font_height(fonts_find(fonts, "small")), 7);
	ck_assert_int_eq(font_height(fonts_find(fonts, "twenty")), 20);
	ck_assert(!is_box(fonts_find(fonts, "twenty"), 0x4e2d, 2));
	sans = fonts_at(fonts, 6);
	ck_assert_str_eq(font_name(sans), "sans");
	ck_assert_int_lt(font_advance(sans, &CHARACTER('i', 1)),
			 font_advance(sans, &CHARACTER('W', 1)));
	ck_assert_ptr_null(fonts_at(fonts, 7));
	fonts_close(fonts);
}
END_TEST

static const struct {
	struct font_spec spec;
	const char *words;
} bad_specs[] = {
	{ { "a", "/nonexistent/a.ttf", 0 }, "font a: cannot read /nonexistent/a.ttf: No such" },
	{ { "a", "/dev/null", 0 }, "/dev/null is not a font" },
	{ { "a", TERMINUS, 13 }, "no size of 13 pixels; it has 12, 14, 16" },
	{ { "a", PROPORTIONAL_FONT, 129 }, "1 to 128 would work" },
};

START_TEST(a_bad_font_is_explained)
{
	struct reason reason;
	struct fonts *fonts;

	ck_assert_int_lt(fonts_open(&fonts, &bad_specs[_i].spec, 1, &reason), 0);
	ck_assert_msg(strstr(reason.text, bad_specs[_i].words), "%s", reason.text);
}
END_TEST

static struct bitmap in_cells(struct size size, uint32_t codepoint, bool wide)
{
	struct bitmap bitmap = blank(16, CELL_MAX_HEIGHT);
	struct cell_dots dots[2] = { 0 };
	struct cell_font *font;
	struct reason reason;

	ck_assert_int_eq(cell_font_open(&font, size.w, size.h, &reason), 0);
	cell_font_source(font).lookup(cell_font_source(font).context, codepoint, wide, dots);
	cell_font_close(font);
	for (int y = 0; y < CELL_MAX_HEIGHT; y++) {
		bitmap.rows[y][0] = dots[0].rows[y];
		bitmap.rows[y][1] = dots[1].rows[y];
	}
	return bitmap;
}

START_TEST(cell_fonts_tell_letters_apart_within_the_cell)
{
	static const uint32_t letters[] = { ' ', 'e', 0xe9, 0xe8, 0x416, 0x2192, NO_FONT_HAS_IT };
	struct bitmap seen[ARRAY_SIZE(letters)];
	struct size size = cell_sizes[_i];

	for (size_t i = 0; i < ARRAY_SIZE(letters); i++) {
		seen[i] = in_cells(size, letters[i], false);
		assert_same_outside(seen[i], blank(16, 16), (struct rect){ 0, 0, size.w, size.h });
		for (size_t j = 0; j < i; j++)
			ck_assert(!bitmap_equal(&seen[i], &seen[j]));
	}
}
END_TEST

START_TEST(lines_and_blocks_reach_the_edges_of_the_cell)
{
	struct size size = cell_sizes[_i];
	struct bitmap block = in_cells(size, 0x2588, false), cross = in_cells(size, 0x253c, false);

	ck_assert_int_eq(count_dots(&block), size.w * size.h);
	assert_rect(ink_bounds(&cross), (struct rect){ 0, 0, size.w, size.h });
	ck_assert_int_eq(count_dots(&cross), size.w + size.h - 1);
}
END_TEST

START_TEST(a_wide_character_takes_two_cells)
{
	struct bitmap ideograph = in_cells(cell_sizes[_i], 0x4e2d, true);
	struct bitmap box = in_cells(cell_sizes[_i], NO_FONT_HAS_IT, true);

	ck_assert_int_gt(ink_bounds(&ideograph).w, 8);
	ck_assert(bitmap_equal(&ideograph, &box) == (cell_sizes[_i].h < 16));
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_fonts("fonts", &tests);
	const int fonts = ARRAY_SIZE(built_in), cells = ARRAY_SIZE(cell_sizes);

	/* The last face has no digits to take a width from. */
	tcase_add_loop_test(tests, the_table_of_faces_agrees_with_their_files, 0, FACE_COUNT - 1);
	tcase_add_loop_test(tests, built_in_fonts_have_their_sizes_and_european_letters, 0, fonts);
	tcase_add_loop_test(tests, ideographs_show_only_where_they_can_be_read, 0, fonts);
	tcase_add_loop_test(tests, a_font_knows_what_it_can_show_and_where_its_digits_lie, 0,
			    fonts);
	tcase_add_loop_test(tests, no_glyph_leaves_its_columns_or_its_line, 0, fonts);
	tcase_add_test(tests, small_accented_letters_do_not_touch_their_neighbours);
	tcase_add_test(tests, configured_fonts_add_and_replace);
	tcase_add_loop_test(tests, a_bad_font_is_explained, 0, ARRAY_SIZE(bad_specs));
	tcase_add_loop_test(tests, cell_fonts_tell_letters_apart_within_the_cell, 0, cells);
	tcase_add_loop_test(tests, lines_and_blocks_reach_the_edges_of_the_cell, 0, cells);
	tcase_add_loop_test(tests, a_wide_character_takes_two_cells, 0, cells);
	return suite;
}
