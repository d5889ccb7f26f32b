#include <stdio.h>
#include <string.h>

#include "common/array.h"
#include "daemon/front/lcdproc/limit.h"
#include "daemon/front/lcdproc/screen.h"
#include "tests/lcdproc/driver.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"

#define WIDE "nhd-19232wg-btmi"
#define TALL "nhd-240128wg"

#define must(driver, ...) ck_assert_str_eq(driver_say(driver, __VA_ARGS__), "success")
#define must_hit_limit(driver, ...)                                                                \
	ck_assert_ptr_nonnull(strstr(driver_say(driver, __VA_ARGS__), "limit"))

static uint32_t first_character(const struct driver *driver)
{
	return grid_row(&driver_screen(driver)->grid, 0)->codepoint;
}

/* On the controller's grid, showing one widget, w. */
static struct driver *showing(const char *type, const char *value)
{
	struct driver *driver = driver_new(WIDE, true, true);

	must(driver, "widget_add s w %s", type);
	must(driver, "widget_set s w %s", value);
	driver_wait(driver, LP_TICK_MS);
	driver_show(driver, true);
	driver->batches = 0;
	return driver;
}

START_TEST(an_update_with_pauses_shows_all_at_once)
{
	struct driver *driver = showing("string", "1 1 a");

	for (int letter = 'b'; letter <= 'd'; letter++) {
		must(driver, "widget_set s w 1 1 %c", letter);
		driver_wait(driver, 30);
		ck_assert_int_eq(first_character(driver), 'a');
	}
	driver_wait(driver, 30);
	ck_assert_int_eq(first_character(driver), 'd');
	ck_assert_int_eq(driver->batches, 1);
	driver_free(driver);
}
END_TEST

START_TEST(an_endless_stream_of_changes_shows_once_a_tick)
{
	struct driver *driver = showing("string", "1 1 a");

	for (int ms = 0; ms < 8 * LP_TICK_MS; ms++) {
		must(driver, "widget_set s w 1 1 %d", ms);
		driver_wait(driver, 1);
	}
	ck_assert_int_eq(driver->batches, 8);
	driver_free(driver);
}
END_TEST

START_TEST(a_screen_that_hides_as_it_is_made_never_has_content)
{
	struct driver *driver = driver_new(WIDE, false, false);

	ck_assert(driver_screen(driver)->empty);
	must(driver, "screen_set s -priority hidden");
	driver_wait(driver, 1000);
	ck_assert(driver_screen(driver)->empty);
	driver_free(driver);
}
END_TEST

static const struct {
	const char *type, *value;
} still[] = {
	{ "string", "1 1 {far longer than the twenty-four columns}" },
	{ "title", "fits" },
	{ "scroller", "1 1 9 1 h 1 fits" },
	{ "scroller", "1 1 3 1 m 0 {no speed}" },
	{ "scroller", "1 9 3 9 h 1 {below the glass}" },
	{ "frame", "1 1 9 2 9 2 v 1" },
};

START_TEST(what_does_not_move_needs_no_timer)
{
	struct driver *driver = showing(still[_i].type, still[_i].value);

	ck_assert_int_eq(lp_client_due(driver->client), NEVER);
	driver_free(driver);
}
END_TEST

START_TEST(motion_stops_while_nobody_can_see_it)
{
	struct driver *driver = showing("scroller", "1 1 2 1 m 2 abcdef");

	driver_wait(driver, 4 * LP_TICK_MS);
	ck_assert_int_eq(first_character(driver), 'c');
	ck_assert_int_eq(driver->batches, 2);

	driver_show(driver, false);
	ck_assert_int_eq(lp_client_due(driver->client), NEVER);
	driver_wait(driver, 12345);
	driver_show(driver, true);
	driver_wait(driver, 2 * LP_TICK_MS);
	ck_assert_int_eq(first_character(driver), 'd');

	lp_client_display_on(driver->client, false);
	ck_assert_int_eq(lp_client_due(driver->client), NEVER);
	driver_free(driver);
}
END_TEST

START_TEST(a_timeout_counts_only_time_on_show)
{
	struct driver *driver = showing("string", "1 1 a");

	must(driver, "screen_set s -timeout 8");
	driver_wait(driver, 600);
	driver_show(driver, false);
	driver_wait(driver, 60000);
	driver_show(driver, true);
	driver_wait(driver, 399);
	ck_assert_ptr_nonnull(driver_screen(driver));
	driver_wait(driver, 1);
	ck_assert_ptr_null(driver_screen(driver));
	ck_assert_str_eq(driver->last_event, "ignore s");
	must(driver, "screen_add s");
	driver_free(driver);
}
END_TEST

static int lit_ticks(struct driver *driver, int ticks)
{
	int lit = 0;

	for (int i = 0; i < ticks; i++) {
		driver_wait(driver, LP_TICK_MS);
		lit += driver_screen(driver)->backlight;
	}
	return lit;
}

START_TEST(the_screens_backlight_overrides_the_clients)
{
	static const struct {
		const char *line;
		int lit;
	} steps[] = {
		{ "backlight off", 0 },
		{ "screen_set s -backlight on", 16 },
		{ "screen_set s -backlight open", 0 },
		{ "backlight toggle", 16 },
		{ "backlight flash", 8 },
		{ "screen_set s -backlight blink", 14 },
	};
	struct driver *driver = showing("string", "1 1 a");

	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		must(driver, "%s", steps[i].line);
		ck_assert_int_eq(lit_ticks(driver, 16), steps[i].lit);
	}
	driver_free(driver);
}
END_TEST

START_TEST(a_cursor_blinks_in_its_cell)
{
	struct driver *driver = showing("string", "1 1 a");

	must(driver, "screen_set s -cursor_x 2 -cursor_y 2 -cursor %s", _i ? "block" : "under");
	driver_wait(driver, LP_TICK_MS);
	ck_assert(bitmap_get(&driver_screen(driver)->canvas, 8, 31));
	ck_assert_int_eq(bitmap_get(&driver_screen(driver)->canvas, 15, 16), _i);
	driver_wait(driver, 4 * LP_TICK_MS);
	ck_assert(bitmap_is_blank(&driver_screen(driver)->canvas));
	driver_free(driver);
}
END_TEST

START_TEST(a_full_frame_costs_only_the_rows_that_show)
{
	struct driver *driver = showing("frame", "1 1 24 2 24 1023 v 1");

	for (int row = 1; row < LP_LIMIT_WIDGETS; row++) {
		must(driver, "widget_add s %d string -in w", row);
		must(driver, "widget_set s %d 1 %d %c", row, row, 'a' + (row - 1) % 26);
	}
	must_hit_limit(driver, "widget_add s more string");
	driver_wait(driver, 1000 * LP_TICK_MS);
	ck_assert_int_eq(first_character(driver), 'a' + 1000 % 26);
	ck_assert_uint_lt(driver->largest_batch, 10);

	must(driver, "widget_del s w");
	ck_assert_str_eq(driver_say(driver, "widget_del s 1"), "huh? Invalid widget id");
	must(driver, "widget_add s more string");
	driver_free(driver);
}
END_TEST

START_TEST(frames_nest_to_a_limit)
{
	struct driver *driver = driver_new(WIDE, false, false);

	must(driver, "widget_add s 1 frame");
	for (int depth = 2; depth <= LP_LIMIT_FRAME_DEPTH; depth++)
		must(driver, "widget_add s %d frame -in %d", depth, depth - 1);
	must(driver, "widget_add s leaf string -in %d", LP_LIMIT_FRAME_DEPTH);
	must_hit_limit(driver, "widget_add s deeper frame -in %d", LP_LIMIT_FRAME_DEPTH);
	ck_assert_str_eq(driver_say(driver, "widget_add s x string -in leaf"),
			 "huh? Error finding frame");
	driver_free(driver);
}
END_TEST

START_TEST(text_beyond_the_limit_changes_nothing)
{
	struct driver *driver = showing("string", "1 1 a");

	for (int i = 0; i < 4; i++) {
		must(driver, "widget_add s %d string", i);
		must(driver, "widget_set s %d 1 2 %0*d", i, LP_LIMIT_TEXT_CELLS / 4 - (i == 0), 0);
	}
	must_hit_limit(driver, "widget_set s w 1 1 bb");
	driver_say(driver, "noop");
	ck_assert_int_eq(first_character(driver), 'a');
	must(driver, "widget_del s 0");
	must(driver, "widget_set s w 1 1 bb");
	driver_free(driver);
}
END_TEST

START_TEST(ids_have_a_limit_and_cannot_break_a_line)
{
	struct driver *driver = driver_new(WIDE, false, false);

	must(driver, "screen_add %0*d", LP_LIMIT_ID_BYTES, 0);
	must_hit_limit(driver, "screen_add %0*d", LP_LIMIT_ID_BYTES + 1, 0);
	must_hit_limit(driver, "widget_add s %0*d string", LP_LIMIT_ID_BYTES + 1, 0);
	ck_assert_str_eq(driver_say(driver, "a\\nb"), "huh? Invalid command \"a?b\"");
	driver_free(driver);
}
END_TEST

/* In a pattern, N is a place, S is any number, D is a direction and T is text. */
static void expand(char *line, size_t size, const char *pattern, struct random *random)
{
	static const char *const texts[] = { "{}", "short", "\xe9\xff",
					     "日本語のとても長いテキストです",
					     "{text that is far too long for any of the grids}" };
	size_t at = 0;

	for (; *pattern; pattern++) {
		int number =
			random_between(random, 0, 15) ? random_between(random, 0, 11) : INT32_MAX;

		if (*pattern == 'S' && random_between(random, 0, 1))
			number = -number;
		if (*pattern == 'N' || *pattern == 'S')
			at += snprintf(line + at, size - at, "%d", number);
		else if (*pattern == 'T')
			at += snprintf(line + at, size - at, "%s",
				       texts[number % ARRAY_SIZE(texts)]);
		else
			line[at++] = *pattern == 'D' ? "hvm"[number % 3] : *pattern;
	}
	line[at] = '\0';
}

START_TEST(any_widgets_make_a_batch_that_the_scene_accepts)
{
	static const char *const kinds[][2] = {
		{ "string", "N N T" },
		{ "title", "T" },
		{ "hbar", "N N S" },
		{ "vbar", "N N S" },
		{ "icon", "N N FF" },
		{ "pbar", "N N N S T T" },
		{ "num", "N N" },
		{ "scroller", "N N N N D S T" },
		{ "frame", "N N N N N N v S" },
	};
	struct driver *driver = driver_new(_i & 1 ? TALL : WIDE, _i & 2, false);
	struct random random = { _i + 1 };
	char value[256];

	driver_show(driver, true);
	for (int round = 0; round < 1500; round++) {
		int id = random_between(&random, 0, 39),
		    frame = random_between(&random, 0, 11) * 9 + 8;
		const char *const *kind = kinds[id % ARRAY_SIZE(kinds)];

		driver_say(driver, "widget_add s %d %s -in %d", id, kind[0], frame);
		must(driver, "widget_add s %d %s", id, kind[0]);
		expand(value, sizeof(value), kind[1], &random);
		must(driver, "widget_set s %d %s", id, value);
		expand(value, sizeof(value), "-hgt N -duration S -cursor_x N -cursor on", &random);
		must(driver, "screen_set s %s", value);
		driver_say(driver, "widget_del s %d", random_between(&random, 0, 119));
		driver_wait(driver, random_between(&random, 0, 199));
	}
	ck_assert_int_gt(driver->batches, 500);
	driver_free(driver);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("lcdproc client", &tests);

	tcase_add_test(tests, an_update_with_pauses_shows_all_at_once);
	tcase_add_test(tests, an_endless_stream_of_changes_shows_once_a_tick);
	tcase_add_test(tests, a_screen_that_hides_as_it_is_made_never_has_content);
	tcase_add_loop_test(tests, what_does_not_move_needs_no_timer, 0, ARRAY_SIZE(still));
	tcase_add_test(tests, motion_stops_while_nobody_can_see_it);
	tcase_add_test(tests, a_timeout_counts_only_time_on_show);
	tcase_add_test(tests, the_screens_backlight_overrides_the_clients);
	tcase_add_loop_test(tests, a_cursor_blinks_in_its_cell, 0, 2);
	tcase_add_test(tests, a_full_frame_costs_only_the_rows_that_show);
	tcase_add_test(tests, frames_nest_to_a_limit);
	tcase_add_test(tests, text_beyond_the_limit_changes_nothing);
	tcase_add_test(tests, ids_have_a_limit_and_cannot_break_a_line);
	tcase_add_loop_test(tests, any_widgets_make_a_batch_that_the_scene_accepts, 0, 4);
	return suite;
}
