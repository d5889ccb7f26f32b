/* The widgets that show numbers: bars, graphs and gauges. */
#include "protocol/limit.h"
#include "tests/draw/support.h"

#define BARE .border = GIVEN(false)

static void assert_solid(struct widget_args args, struct rect expected)
{
	struct bitmap bitmap = still_look(args);

	assert_rect(ink_bounds(&bitmap), expected);
	ck_assert_int_eq(count_dots(&bitmap), expected.w * expected.h);
}

static struct value spell(double number, char text[DECIMAL_SPELT_BYTES])
{
	decimal_spell(number, text);
	return (struct value){ .text = text };
}

#define number(value) spell(value, (char[DECIMAL_SPELT_BYTES]){ 0 })

START_TEST(a_bar_grows_in_its_direction)
{
	static const struct rect filled[] = {
		[DIRECTION_RIGHT] = { 0, 0, 10, 20 },
		[DIRECTION_LEFT] = { 30, 0, 10, 20 },
		[DIRECTION_UP] = { 0, 15, 40, 5 },
		[DIRECTION_DOWN] = { 0, 0, 40, 5 },
	};

	assert_solid(NEW(WIDGET_BAR, 40, 20, BARE, .value = NUMBER(25), .direction = GIVEN(_i)),
		     filled[_i]);
}
END_TEST

START_TEST(a_bar_is_exact_to_the_dot_and_stops_at_its_ends)
{
	for (int dots = -3; dots < 60; dots++) {
		int width = dots < 0 ? 0 : dots > 49 ? 49 : dots;

		assert_solid(NEW(WIDGET_BAR, 49, 1, .min = GIVEN(-9), .max = GIVEN(40),
				 .value = number(dots - 9)),
			     (struct rect){ 0, 0, width, width > 0 });
	}
}
END_TEST

START_TEST(a_bar_has_a_border_and_a_gap_by_default)
{
	struct bitmap expected = blank(24, 8);

	draw_rect(&expected, rect_of(&expected), 0, false, COLOR_ON);
	assert_same(still_look(NEW(WIDGET_BAR, 24, 8, .min = GIVEN(-5))), expected);
	draw_fill(&expected, (struct rect){ 2, 2, 10, 4 }, COLOR_ON);
	assert_same(still_look(NEW(WIDGET_BAR, 24, 8, .value = NUMBER(50))), expected);
}
END_TEST

START_TEST(a_number_is_appended_and_a_list_replaces)
{
	static const double list[] = { 7, 8 };
	struct widget *widget = make(NEW(WIDGET_GRAPH, 20, 10, BARE));
	const struct value *history;

	for (int i = 0; i < 300; i++)
		widget = change_at(widget, ARGS(.value = number(i)), 0);
	widget = change_at(widget, ARGS(.max = GIVEN(500)), 0);
	history = &widget_args(widget)->value;
	ck_assert_uint_eq(history->count, LIMIT_GRAPH_VALUES);
	for (size_t i = 0; i < history->count; i++)
		ck_assert_double_eq(history->list[i], 300 - LIMIT_GRAPH_VALUES + i);

	widget = change_at(widget, ARGS(.value = LIST(list)), 0);
	ck_assert_uint_eq(widget_args(widget)->value.count, 2);
	widget = change_at(widget, ARGS(.value.list = list), 0);
	assert_same(look_at(widget, (struct moment){ 0 }, NULL), blank(20, 10));
	widget_unref(widget);
}
END_TEST

START_TEST(a_line_spans_the_box_and_the_range_of_what_shows)
{
	static const double few[] = { 20, 30 }, many[] = { 1000, 1, 2, 3, 4 };
	struct bitmap expected = blank(4, 4);

	draw_line(&expected, (struct point){ 0, 3 }, (struct point){ 3, 0 }, COLOR_ON);
	assert_same(still_look(NEW(WIDGET_GRAPH, 4, 4, BARE, .value = LIST(few))), expected);
	assert_same(still_look(NEW(WIDGET_GRAPH, 4, 4, BARE, .value = LIST(many))), expected);
}
END_TEST

START_TEST(a_steady_value_is_a_level_line)
{
	const struct {
		struct opt_number min, max;
		int y;
	} cases[] = {
		{ .y = 5 },
		{ GIVEN(0), GIVEN(100), 8 },
		{ .min = GIVEN(0), .y = 0 },
		{ .min = GIVEN(50), .y = 10 },
		{ .max = GIVEN(10), .y = 0 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		assert_solid(NEW(WIDGET_GRAPH, 9, 11, BARE, .value = NUMBER(20),
				 .min = cases[i].min, .max = cases[i].max),
			     (struct rect){ 0, cases[i].y, 9, 1 });
}
END_TEST

START_TEST(bars_stand_on_zero)
{
	static const double values[] = { 5, 10, 2 };
	struct bitmap expected = blank(11, 10);

	for (int i = 0; i < 3; i++)
		draw_fill(&expected, (struct rect){ 4 * i, 10 - (int)values[i], 3, 10 }, COLOR_ON);
	assert_same(still_look(NEW(WIDGET_GRAPH, 11, 10, BARE, .style = GIVEN(GRAPH_BARS),
				   .value = LIST(values))),
		    expected);
}
END_TEST

static const struct size dials[] = { { 32, 32 }, { 64, 32 }, { 64, 56 }, { 120, 128 } };

/* The reading is always 0, so only the arc differs. */
static struct bitmap arc(struct size size, int percent)
{
	return still_look(NEW(WIDGET_GAUGE, size.w, size.h, .font = "tiny", .value = NUMBER(0),
			      .min = GIVEN(-percent), .max = GIVEN(100 - percent)));
}

START_TEST(a_gauge_fills_evenly_from_the_left)
{
	struct size size = dials[_i];
	struct bitmap empty = arc(size, 0), full = arc(size, 100), half = arc(size, 50);
	int span = count_dots(&full) - count_dots(&empty);

	ck_assert_int_gt(span, size.w);
	for (int percent = 10; percent < 100; percent += 10) {
		struct bitmap bitmap = arc(size, percent);

		ck_assert_double_eq_tol(100.0 * (count_dots(&bitmap) - count_dots(&empty)) / span,
					percent, 4);
	}
	assert_same_outside(half, empty, (struct rect){ 0, 0, size.w / 2, size.h });
	assert_same_outside(half, full, (struct rect){ size.w / 2, 0, size.w, size.h });
}
END_TEST

static const struct {
	double value;
	const char *unit, *text;
} readings[] = {
	{ 42, "%", "42%" },   { 51.5, "°C", "51.5°C" }, { 51.678, "°C", "51.68°C" },
	{ 250, "V", "250V" }, { -1e-9, "V", "0V" },
};

START_TEST(a_gauge_reads_as_exactly_as_there_is_room_for)
{
	struct bitmap bitmap =
		still_look(NEW(WIDGET_GAUGE, 60, 30, .font = "small", .unit = readings[_i].unit,
			       .value = number(readings[_i].value)));
	struct text_style style = style_in("small");
	struct bitmap actual = blank(44, 8), expected = actual;

	style.align = ALIGN_CENTER;
	draw_text(&expected, rect_of(&expected), readings[_i].text, &style);
	draw_copy(&actual, (struct point){ -8, -23 }, &bitmap, rect_of(&bitmap));
	assert_same(actual, expected);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_fonts("gauges", &tests);

	tcase_add_loop_test(tests, a_bar_grows_in_its_direction, 0, DIRECTION_DOWN + 1);
	tcase_add_test(tests, a_bar_is_exact_to_the_dot_and_stops_at_its_ends);
	tcase_add_test(tests, a_bar_has_a_border_and_a_gap_by_default);
	tcase_add_test(tests, a_number_is_appended_and_a_list_replaces);
	tcase_add_test(tests, a_line_spans_the_box_and_the_range_of_what_shows);
	tcase_add_test(tests, a_steady_value_is_a_level_line);
	tcase_add_test(tests, bars_stand_on_zero);
	tcase_add_loop_test(tests, a_gauge_fills_evenly_from_the_left, 0, ARRAY_SIZE(dials));
	tcase_add_loop_test(tests, a_gauge_reads_as_exactly_as_there_is_room_for, 0,
			    ARRAY_SIZE(readings));
	return suite;
}
