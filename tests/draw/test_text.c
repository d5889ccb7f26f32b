#include <stdlib.h>
#include <string.h>

#include "protocol/limit.h"
#include "tests/draw/support.h"

#define WIDTH 96
#define HEIGHT 40

static struct bitmap drawn(struct rect box, const char *text, struct text_style style)
{
	struct bitmap bitmap = blank(WIDTH, HEIGHT);

	draw_text(&bitmap, box, text, &style);
	return bitmap;
}

static struct bitmap plain(int x, int y, const char *text)
{
	return with_text(WIDTH, HEIGHT, (struct point){ x, y }, text);
}

/* In six columns. */
static const char *const wrappings[][2] = {
	{ "one two", "one\ntwo" },	   { "ab cde fg", "ab cde\nfg" },
	{ "abcdef    gh", "abcdef\ngh" },  { "abcdefghijklm", "abcdef\nghijkl\nm" },
	{ "a bcdefghi", "a\nbcdefg\nhi" }, { "well-known", "well-\nknown" },
	{ "a\n\n  b\n", "a\n\n  b" },	   { "abcdef\r\ngh", "abcdef\ngh" },
	{ "a中文中文", "a中文\n中文" },	   { "cafe\u0301s! x", "cafés!\nx" },
	{ "at -12.5", "at\n-12.5" },	   { "abc -.25", "abc\n-.25" },
	{ "ab -$120", "ab\n-$120" },	   { "a 1e-07", "a\n1e-07" },
	{ "温度-12", "温度\n-12" },	   { "1234-way", "1234-\nway" },
};

START_TEST(wrapping_breaks_between_words)
{
	struct text_style style = style_in("small");
	int unwrapped_height = measure_text(wrappings[_i][1], TEXT_UNBOUNDED, &style).h;

	style.wrap = true;
	assert_same(drawn((struct rect){ 0, 0, 36, HEIGHT }, wrappings[_i][0], style),
		    plain(0, 0, wrappings[_i][1]));
	ck_assert_int_eq(measure_text(wrappings[_i][0], 36, &style).h, unwrapped_height);
	ck_assert_int_eq(measure_text_height(wrappings[_i][0], 36, &style), unwrapped_height);
}
END_TEST

/* In six columns and two lines. */
static const struct {
	const char *text, *shown;
	bool wrap;
} cuts[] = {
	{ "abcdef", "abcdef", false },	 { "abcdefg\nh", "abcde…\nh", false },
	{ "abcd efg", "abcd…", false },	 { "a\nb\n", "a\nb", false },
	{ "a\nb\nc", "a\nb…", false },	 { "abcd中文", "abcd…", false },
	{ "one two", "one\ntwo", true }, { "one twenty six", "one\ntwent…", true },
};

START_TEST(an_ellipsis_stands_for_what_does_not_fit)
{
	struct text_style style = style_in("small");

	style.ellipsis = true;
	style.wrap = cuts[_i].wrap;
	assert_same(drawn((struct rect){ 0, 0, 38, 21 }, cuts[_i].text, style),
		    plain(0, 0, cuts[_i].shown));
}
END_TEST

START_TEST(with_no_width_text_wraps_at_the_edge)
{
	struct text_style style = style_in("small");

	style.wrap = true;
	assert_same(drawn((struct rect){ 60, 0, TEXT_UNBOUNDED, TEXT_UNBOUNDED }, "one two", style),
		    plain(60, 0, "one\ntwo"));
}
END_TEST

START_TEST(text_aligns_in_its_box_or_about_a_point)
{
	struct text_style style = style_in("small");
	const int in_box[] = { 10, 31, 52 }, about_point[] = { 40, 31, 22 };

	style.align = _i;
	assert_same(drawn((struct rect){ 10, 3, 60, 8 }, "abc", style),
		    plain(in_box[_i], 3, "abc"));
	assert_same(drawn((struct rect){ 40, 3, TEXT_UNBOUNDED, 8 }, "abc", style),
		    plain(about_point[_i], 3, "abc"));
}
END_TEST

START_TEST(tabs_go_to_stops_and_other_controls_take_no_room)
{
	assert_same(plain(5, 0, "a\x1b\tb\x07!"), plain(5, 0, "a       b!"));
}
END_TEST

START_TEST(scaling_repeats_every_dot)
{
	struct text_style style = style_in("small");
	struct bitmap small = plain(0, 0, "Agé%"), expected = blank(WIDTH, HEIGHT);

	style.scale = 3;
	for (int y = 0; y < HEIGHT; y++)
		for (int x = 0; x < WIDTH; x++)
			bitmap_set(&expected, x, y, bitmap_get(&small, x / 3, y / 3));
	assert_same(drawn(rect_of(&small), "Agé%", style), expected);
}
END_TEST

START_TEST(the_size_drawn_leaves_out_what_is_clipped)
{
	struct text_style style = style_in("small");
	struct bitmap bitmap = blank(WIDTH, HEIGHT);
	struct size whole = draw_text(&bitmap, rect_of(&bitmap), "ab\nabcd", &style);
	struct size cut = draw_text(&bitmap, (struct rect){ 90, -2, 50, 12 }, "ab\nabcd", &style);

	assert_rect((struct rect){ whole.w, whole.h, cut.w, cut.h },
		    (struct rect){ 24, 16, 6, 10 });
}
END_TEST

START_TEST(clipping_changes_nothing_that_is_left)
{
	static const char text[] = "Wij ff 中 Ångström, the quick\nbrown fox";
	struct random random = { 1 };

	for (int round = 0; round < 600; round++) {
		struct text_style style = { fonts_at(test_fonts(), round % 6),
					    1 + round / 6 % 2,
					    round / 12 % 3,
					    round / 36 % 2,
					    COLOR_ON,
					    round / 72 % 2 };
		struct rect box = { random_between(&random, 0, 60), random_between(&random, 0, 40),
				    random_between(&random, 0, 190), 100 };
		struct point by = { random_between(&random, 0, 150),
				    random_between(&random, 0, 80) };
		struct bitmap whole = blank(256, 128), expected = blank(WIDTH, HEIGHT);

		draw_text(&whole, box, text, &style);
		assert_same_outside(whole, blank(256, 128), box);
		draw_copy(&expected, (struct point){ -by.x, -by.y }, &whole, rect_of(&whole));
		box.x -= by.x;
		box.y -= by.y;
		assert_same(drawn(box, text, style), expected);
	}
}
END_TEST

START_TEST(text_can_be_drawn_off_or_inverted)
{
	struct bitmap expected = plain(0, 0, "Hello"), actual = blank(WIDTH, HEIGHT);
	struct text_style style = style_in("small");

	style.color = _i;
	draw_fill(&expected, rect_of(&expected), COLOR_INVERT);
	draw_fill(&actual, rect_of(&actual), COLOR_ON);
	draw_text(&actual, rect_of(&actual), "Hello", &style);
	assert_same(actual, expected);
}
END_TEST

START_TEST(the_longest_text_shows_its_visible_end)
{
	const size_t size = (size_t)LIMIT_MESSAGE_BYTES;
	struct text_style style = style_in("small");
	char *text = calloc(size + 1, 1);

	ck_assert_ptr_nonnull(text);
	memset(text, 'x', size - 3);
	memcpy(text + size - 3, "end", sizeof("end"));
	assert_same(plain(0, 0, text), plain(0, 0, "xxxxxxxxxxxxxxxx"));
	style.align = ALIGN_RIGHT;
	assert_same(drawn((struct rect){ 0, 0, 30, 8 }, text, style), plain(0, 0, "xxend"));

	style = (struct text_style){ .font = fonts_find(test_fonts(), "huge"), .scale = 16 };
	ck_assert_int_gt(measure_text(text, TEXT_UNBOUNDED, &style).w, LIMIT_COORDINATE);
	style.wrap = true;
	ck_assert_int_gt(measure_text(text, 0, &style).h, LIMIT_COORDINATE);
	free(text);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_fonts("text", &tests);

	tcase_add_loop_test(tests, wrapping_breaks_between_words, 0, ARRAY_SIZE(wrappings));
	tcase_add_loop_test(tests, an_ellipsis_stands_for_what_does_not_fit, 0, ARRAY_SIZE(cuts));
	tcase_add_test(tests, with_no_width_text_wraps_at_the_edge);
	tcase_add_loop_test(tests, text_aligns_in_its_box_or_about_a_point, 0, ALIGN_RIGHT + 1);
	tcase_add_test(tests, tabs_go_to_stops_and_other_controls_take_no_room);
	tcase_add_test(tests, scaling_repeats_every_dot);
	tcase_add_test(tests, the_size_drawn_leaves_out_what_is_clipped);
	tcase_add_test(tests, clipping_changes_nothing_that_is_left);
	tcase_add_loop_test(tests, text_can_be_drawn_off_or_inverted, COLOR_OFF, COLOR_INVERT + 1);
	tcase_add_test(tests, the_longest_text_shows_its_visible_end);
	return suite;
}
