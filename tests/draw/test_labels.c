/* The widgets that show text: labels and clocks. */
#include <stdlib.h>
#include <time.h>

#include "tests/draw/support.h"

#define LONG_TEXT "Load 0.5 now"	       /* 72 dots. */
#define TUESDAY_NOON_MS INT64_C(1699963200000) /* 14 November 2023, in UTC. */

static struct bitmap at_ms(const struct widget *widget, int64_t ms)
{
	return look_at(widget, (struct moment){ .ms = ms }, NULL);
}

static struct bitmap line_at(int x, const char *text)
{
	return with_text(30, 8, (struct point){ x, 0 }, text);
}

START_TEST(text_that_fits_is_exact_and_still)
{
	assert_same(still_look(NEW(WIDGET_LABEL, 30, 8, .value.text = "Hello")),
		    line_at(0, "Hello"));
	assert_same(still_look(NEW(WIDGET_LABEL, 30, 8, .value = NUMBER(1.50), .unit = "V")),
		    line_at(0, "1.50V"));
	assert_same(still_look(NEW(WIDGET_LABEL, 30, 12, .value.text = "ab",
				   .align = GIVEN(ALIGN_RIGHT))),
		    with_text(30, 12, (struct point){ 18, 2 }, "ab"));
}
END_TEST

START_TEST(what_could_not_be_seen_to_move_asks_for_no_wake_up)
{
	struct widget *widget = make(NEW(WIDGET_LABEL, 30, 8, .value.text = LONG_TEXT));
	struct bitmap bitmap = blank(30, 8);

	widget = change_at(widget, ARGS(.area.y = GIVEN(8)), 0);
	ck_assert_int_eq(widget_paint(widget, &bitmap, (struct moment){ 0 }), NEVER);
	widget_unref(widget);

	assert_same(still_look(NEW(WIDGET_LABEL, 30, 8, .value.text = "          ")), bitmap);
	assert_same(still_look(NEW(WIDGET_LABEL, 30, 8, .value.text = LONG_TEXT,
				   .overflow = GIVEN(OVERFLOW_CLIP))),
		    line_at(0, LONG_TEXT));
	assert_same(still_look(NEW(WIDGET_LABEL, 30, 6, .value.text = "tall")),
		    with_text(30, 6, (struct point){ 0, -1 }, "tall"));
}
END_TEST

START_TEST(a_tight_border_does_not_cut_the_text)
{
	struct bitmap expected = with_text(30, 10, (struct point){ 2, 1 }, "Bog");

	draw_rect(&expected, rect_of(&expected), 0, false, COLOR_ON);
	assert_same(
		still_look(NEW(WIDGET_LABEL, 30, 10, .value.text = "Bog", .border = GIVEN(true))),
		expected);
}
END_TEST

START_TEST(long_text_pauses_and_scrolls_round)
{
	struct widget *widget = make(NEW(WIDGET_LABEL, 30, 8, .value.text = LONG_TEXT));

	for (int pass = 0; pass < 2; pass++)
		for (int x = 0; x < 90; x++)
			assert_same(at_ms(widget, pass * 5500 + 1000 + x * 50),
				    line_at(-x, LONG_TEXT "   " LONG_TEXT));
	widget_unref(widget);
}
END_TEST

START_TEST(right_to_left_text_starts_at_the_right_and_scrolls_that_way)
{
	struct widget *widget = make(NEW(WIDGET_LABEL, 30, 8, .value.text = "הדלת פתוחה"));

	for (int x = 0; x < 78; x++)
		assert_same(at_ms(widget, 1000 + x * 50),
			    line_at(30 - 138 + x, "הדלת פתוחה   הדלת פתוחה"));
	widget_unref(widget);
}
END_TEST

START_TEST(bouncing_text_pauses_at_both_ends)
{
	static const int places[][2] = { { 999, 0 },	{ 2000, -10 }, { 5200, -42 }, { 6199, -42 },
					 { 7200, -32 }, { 10400, 0 },  { 11500, -1 } };
	struct widget *widget = make(NEW(WIDGET_LABEL, 30, 8, .value.text = LONG_TEXT,
					 .overflow = GIVEN(OVERFLOW_BOUNCE), .speed = GIVEN(10)));

	for (size_t i = 0; i < ARRAY_SIZE(places); i++)
		assert_same(at_ms(widget, places[i][0]), line_at(places[i][1], LONG_TEXT));
	widget_unref(widget);
}
END_TEST

START_TEST(wrapped_text_that_is_too_tall_scrolls_up)
{
	struct widget *widget =
		make(NEW(WIDGET_LABEL, 30, 16, .value.text = "one two three", .wrap = GIVEN(true)));

	for (int y = 0; y <= 32; y++)
		assert_same(
			at_ms(widget, 1000 + y * 200),
			with_text(30, 16, (struct point){ 0, -y }, "one\ntwo\nthree\n\none\ntwo"));
	widget_unref(widget);
}
END_TEST

START_TEST(a_label_wakes_exactly_when_it_moves)
{
	static const int speeds[] = { 1, 7, 20, 25, 26, 133, 200 };
	struct widget *widget =
		make(NEW(WIDGET_LABEL, 31, 8, .value.text = LONG_TEXT, .overflow = GIVEN(_i)));

	for (size_t i = 0; i < ARRAY_SIZE(speeds); i++) {
		int64_t now_ms = 0, next_ms;

		widget = change_at(widget, ARGS(.speed = GIVEN(speeds[i])), 0);
		for (int step = 0; step < 200; step++, now_ms = next_ms) {
			struct bitmap look =
				look_at(widget, (struct moment){ .ms = now_ms }, &next_ms);
			struct bitmap next = at_ms(widget, next_ms);

			ck_assert_int_ge(next_ms - now_ms, 40);
			assert_same(at_ms(widget, next_ms - 1), look);
			ck_assert(!bitmap_equal(&look, &next));
		}
	}
	widget_unref(widget);
}
END_TEST

START_TEST(only_new_words_start_the_scroll_again)
{
	struct widget *widget = make(NEW(WIDGET_LABEL, 30, 8, .value.text = LONG_TEXT));

	widget = change_at(widget, ARGS(.value.text = LONG_TEXT), 2000);
	assert_same(at_ms(widget, 2000), line_at(-20, LONG_TEXT));
	widget = change_at(widget, ARGS(.value.text = "Load 12.25 now"), 2000);
	assert_same(at_ms(widget, 2000), line_at(-20, "Load 12.25 now"));
	widget = change_at(widget, ARGS(.value.text = "Other words"), 2000);
	assert_same(at_ms(widget, 2999), line_at(0, "Other words"));
	widget_unref(widget);
}
END_TEST

/* Each is read 1.5 seconds after noon, UTC. */
static const struct {
	const char *zone, *format, *text;
	int wait_s; /* From noon. */
} clocks[] = {
	{ "UTC0", NULL, "12:00", 60 },
	{ "UTC0", "%T", "12:00:01", 2 },
	{ "UTC0", "%Hh %%S", "12h %S", 3600 },
	{ "UTC0", "%a %d", "Tue 14", 12 * 3600 },
	{ "NPT-5:45", "%R", "17:45", 60 },
	{ "NPT-5:45", "%H", "17", 15 * 60 },
	{ "NPT-5:45", "%F", "2023-11-14", 6 * 3600 + 15 * 60 },
	{ "AAA0BBB,J318/15,J360", "%d", "14", 11 * 3600 }, /* Summer time begins that day. */
};

START_TEST(a_clock_shows_local_time_and_sleeps_until_its_text_changes)
{
	struct moment now = { .ms = 777, .wall_ms = TUESDAY_NOON_MS + 1500 };
	struct widget *widget;
	int64_t changes_ms;

	setenv("TZ", clocks[_i].zone, true);
	tzset();
	widget = make(NEW(WIDGET_CLOCK, 60, 8, .format = clocks[_i].format));
	assert_same(look_at(widget, now, &changes_ms),
		    with_text(60, 8, (struct point){ 0, 0 }, clocks[_i].text));
	ck_assert_int_eq(changes_ms, now.ms + clocks[_i].wait_s * 1000 - 1500);
	widget_unref(widget);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_fonts("labels", &tests);

	tcase_add_test(tests, text_that_fits_is_exact_and_still);
	tcase_add_test(tests, what_could_not_be_seen_to_move_asks_for_no_wake_up);
	tcase_add_test(tests, a_tight_border_does_not_cut_the_text);
	tcase_add_test(tests, long_text_pauses_and_scrolls_round);
	tcase_add_test(tests, right_to_left_text_starts_at_the_right_and_scrolls_that_way);
	tcase_add_test(tests, bouncing_text_pauses_at_both_ends);
	tcase_add_test(tests, wrapped_text_that_is_too_tall_scrolls_up);
	tcase_add_loop_test(tests, a_label_wakes_exactly_when_it_moves, 0, OVERFLOW_BOUNCE + 1);
	tcase_add_test(tests, only_new_words_start_the_scroll_again);
	tcase_add_loop_test(tests, a_clock_shows_local_time_and_sleeps_until_its_text_changes, 0,
			    ARRAY_SIZE(clocks));
	return suite;
}
