/* What all widgets have in common, and the image widget. */
#include <string.h>

#include "protocol/limit.h"
#include "tests/draw/support.h"

static const double history[] = { 3, -1e308, 1e308, 0.5 };

static const struct value lines[] = { { .text = "12.5" },
				      { .text = "A longer line" },
				      { .text = "" } };

static struct problem refusal(const struct widget *old, struct widget_args args)
{
	struct widget_change change = { .args = &args, .config = test_config() };
	struct problem problem;
	struct widget *widget;

	ck_assert_int_eq(widget_derive(&widget, old, &change, &problem), -EINVAL);
	return problem;
}

START_TEST(a_bad_field_is_named)
{
	const struct {
		struct widget_args args;
		const char *field, *words;
	} cases[] = {
		{ ARGS(.value = NUMBER(1)), "type", "type is missing (" },
		{ ARGS(.type = GIVEN(WIDGET_BAR), .area.x = GIVEN(0)), "y", "y is missing" },
		{ NEW(WIDGET_BAR, 9, 9, .wrap = GIVEN(true)), "wrap",
		  "bar \"w\" has no field wrap" },
		{ NEW(WIDGET_LABEL, 9, 9, .style = GIVEN(1)), "style", "it takes value, title" },
		{ NEW(WIDGET_CLOCK, 9, 9, .value = NUMBER(1)), "value", "no field value" },
		{ NEW(WIDGET_BAR, 9, 9, .value.text = "42 W"), "value",
		  "\"42 W\"; expected a number" },
		{ NEW(WIDGET_GAUGE, 9, 9, .value = LIST(history)), "value", "is a list" },
		{ NEW(WIDGET_LABEL, 9, 9, .value = LIST(history)), "value", "is a list" },
		{ NEW(WIDGET_GRAPH, 9, 9, .value.text = "x"), "value", "or a list of numbers" },
		{ NEW(WIDGET_BAR, 9, 9, .min = GIVEN(100)), "min", "min 100 and max 100" },
		{ NEW(WIDGET_GRAPH, 9, 9, .min = GIVEN(2), .max = GIVEN(1)), "max", "below max" },
		{ NEW(WIDGET_CLOCK, 9, 9, .format = "%999Y"), "format", "1 to 511 bytes" },
		{ NEW(WIDGET_IMAGE, 9, 9, .format = "%H"), "format", "expected \"raw\"" },
		{ NEW(WIDGET_IMAGE, 9, 9, .value = LIST(history)), "value", "base64" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct problem problem = refusal(NULL, cases[i].args);

		assert_problem(&problem, PROBLEM_BAD_FIELD, cases[i].field, cases[i].words);
	}
}
END_TEST

START_TEST(an_unknown_font_is_refused_with_the_known_ones)
{
	struct problem problem = refusal(NULL, NEW(WIDGET_LABEL, 9, 9, .font = "big"));

	assert_problem(&problem, PROBLEM_NOT_FOUND, "font",
		       "tiny, small, medium, large, huge, sans");
}
END_TEST

START_TEST(text_has_a_limit_and_its_memory_is_counted)
{
	char text[LIMIT_WIDGET_TEXT_BYTES + 2] = "";
	struct widget *widget;

	memset(text, 'x', LIMIT_WIDGET_TEXT_BYTES);
	widget = make(NEW(WIDGET_LABEL, 9, 9, .value.text = text));
	ck_assert_uint_gt(widget_bytes(widget), LIMIT_WIDGET_TEXT_BYTES);
	text[LIMIT_WIDGET_TEXT_BYTES] = 'x';
	ck_assert_int_eq(refusal(widget, ARGS(.value.text = text)).code, PROBLEM_TOO_LARGE);
	widget_unref(widget);
}
END_TEST

START_TEST(a_change_keeps_the_other_fields_and_the_old_widget)
{
	char unit[] = "V";
	struct widget *old = make(NEW(WIDGET_LABEL, 30, 8, .value = NUMBER(1), .unit = unit)), *new;

	unit[0] = 'A';
	new = change_at(widget_ref(old), ARGS(.value = NUMBER(2)), 0);
	assert_same(look_at(old, (struct moment){ 0 }, NULL),
		    with_text(30, 8, (struct point){ 0, 0 }, "1V"));
	widget_unref(old);
	assert_same(look_at(new, (struct moment){ 0 }, NULL),
		    with_text(30, 8, (struct point){ 0, 0 }, "2V"));
	widget_unref(new);
}
END_TEST

START_TEST(a_change_of_type_keeps_only_the_box)
{
	struct widget *widget = make(NEW(WIDGET_LABEL, 30, 8, .value.text = "a", .font = "tiny"));

	widget = change_at(widget, ARGS(.type = GIVEN(WIDGET_BAR)), 0);
	assert_rect(widget_box(widget), (struct rect){ 0, 0, 30, 8 });
	ck_assert_ptr_null(widget_args(widget)->font);
	ck_assert_ptr_null(widget_args(widget)->value.text);
	widget_unref(widget);
}
END_TEST

static const struct menu_item items[] = {
	{ .text = "A number with a long name", .value = "42" },
	{ .text = "Switch", .on = GIVEN(true) },
	{ .text = "Submenu", .items = { items, 2 } },
	{ .text = "Choice", .choices = { (const char *const[]){ "A long choice" }, 1 } },
	{ .text = "Action" },
};

static struct widget_args any_args(struct random *random, enum widget_type type)
{
	int most = random_next(random) % 2 ? 8 : 70;
	struct widget_args args = ARGS(.type = GIVEN(type), .area.x.given = true);
	static const char *const numbers[] = { "3", "-1e308", "1e308", "0.5", "unknown" };
	const char *number = numbers[random_next(random) % ARRAY_SIZE(numbers)];

	args.area.x.value = random_between(random, -20, 70);
	args.area.y = (struct opt_int)GIVEN(random_between(random, -20, 40));
	args.area.w = (struct opt_int)GIVEN(random_between(random, 1, most));
	args.area.h = (struct opt_int)GIVEN(random_between(random, 1, most));
	args.border = (struct opt_bool)GIVEN(random_next(random) % 2);
	args.invert = (struct opt_bool)GIVEN(random_next(random) % 2);
	if (type == WIDGET_LABEL) {
		args.value.text = "Some text that is long\nand tall";
		args.wrap = (struct opt_bool)GIVEN(random_next(random) % 2);
		args.overflow = (struct opt_int)GIVEN(random_between(random, 0, OVERFLOW_ELLIPSIS));
	} else if (type == WIDGET_GRAPH) {
		args.value = (struct value){ .list = history, .count = random_next(random) % 5 };
		args.style = (struct opt_int)GIVEN(random_between(random, 0, GRAPH_BARS));
	} else if (type == WIDGET_BAR || type == WIDGET_GAUGE) {
		args.value = (struct value){ .text = number };
	} else if (type == WIDGET_TABLE || type == WIDGET_LOG) {
		args.value = (struct value){ .items = lines, .count = random_next(random) % 4 };
	} else if (type == WIDGET_ICON) {
		args.value.text = "home";
	} else if (type == WIDGET_MENU) {
		args.items = (struct menu_items){ items + random_next(random) % 3,
						  random_next(random) % 4 };
	}
	if (type != WIDGET_ICON) {
		args.title = random_next(random) % 3 ? NULL : "A title";
		args.icon = random_next(random) % 3 ? NULL : "thermometer";
	}
	if (type <= WIDGET_GAUGE && random_next(random) % 2)
		args.unit = " kWh";
	return args;
}

START_TEST(a_widget_owns_its_box_and_can_be_made_again_from_its_arguments)
{
	struct random random = { _i };

	for (int round = 0; round < 400; round++) {
		struct widget *widget = make(any_args(&random, _i));
		struct widget *again = make(*widget_args(widget));
		struct bitmap ground = noise(&random, 80, 48), actual = ground, expected = ground;
		struct moment now = { .ms = round * 37, .wall_ms = round * 1000 };

		ck_assert_int_gt(widget_paint(widget, &actual, now), now.ms);
		assert_same_outside(actual, ground, widget_box(widget));
		draw_fill(&expected, widget_box(widget), COLOR_INVERT);
		widget_paint(again, &expected, now);
		assert_same(actual, expected);
		widget_unref(widget);
		widget_unref(again);
	}
}
END_TEST

static struct widget *with_picture(struct widget_args args, struct image_source source)
{
	struct widget_change change = { .args = &args, .config = test_config() };
	struct problem problem;
	struct widget *widget;
	struct image *image;

	ck_assert_int_eq(decode_image(&image, source, &problem), 0);
	change.image = image;
	ck_assert_int_eq(widget_derive(&widget, NULL, &change, &problem), 0);
	image_close(image);
	return widget;
}

START_TEST(an_image_stays_centred_and_is_kept_as_raw_dots)
{
	struct image_source source = { .data = BYTES("P1 3 2 111 101"), .w = 11, .h = 6 };
	struct widget *widget = with_picture(NEW(WIDGET_IMAGE, 11, 6, .data = source.data), source);
	struct bitmap bitmap = look_at(widget, (struct moment){ 0 }, NULL);
	const struct widget_args *args = widget_args(widget);
	struct widget *again;

	assert_rect(ink_bounds(&bitmap), (struct rect){ 4, 2, 3, 2 });
	ck_assert_str_eq(args->format, "raw");
	source.data = args->data;
	source.format = IMAGE_RAW;
	again = with_picture(*args, source);
	assert_same(look_at(again, (struct moment){ 0 }, NULL), bitmap);
	widget_unref(again);

	widget = change_at(widget, ARGS(.area = { .w = GIVEN(21), .h = GIVEN(2) }), 0);
	bitmap = look_at(widget, (struct moment){ 0 }, NULL);
	assert_rect(ink_bounds(&bitmap), (struct rect){ 9, 0, 3, 2 });
	widget_unref(widget);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_fonts("widget", &tests);

	tcase_add_test(tests, a_bad_field_is_named);
	tcase_add_test(tests, an_unknown_font_is_refused_with_the_known_ones);
	tcase_add_test(tests, text_has_a_limit_and_its_memory_is_counted);
	tcase_add_test(tests, a_change_keeps_the_other_fields_and_the_old_widget);
	tcase_add_test(tests, a_change_of_type_keeps_only_the_box);
	tcase_add_loop_test(tests, a_widget_owns_its_box_and_can_be_made_again_from_its_arguments,
			    0, WIDGET_MENU + 1);
	tcase_add_test(tests, an_image_stays_centred_and_is_kept_as_raw_dots);
	return suite;
}
