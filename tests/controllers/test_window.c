/* Moving the window: what it saves, and that it never costs. */
#include "common/array.h"
#include "tests/controllers/sketch.h"
#include "tests/controllers/station.h"
#include "tests/support/suite.h"

#define FRAMES 48
#define ST7920_SETUPS 3

static const struct setup setups[] = {
	{ ST7920(192, 32) },
	{ ST7920(144, 32), .bus = BUS_PARALLEL4 },
	{ ST7920(128, 64) },
	{ T6963C(240, 128) },
	{ T6963C(240, 128), .read = true },
	{ T6963C(240, 128), .cell_width = 6 },
	{ T6963C(240, 128), .cell_width = 6, .read = true },
};

/* Draws the frame with this number. */
typedef void workload(struct station *station, int tick);

static void fill(struct station *station, int top, int bottom, uint32_t seed)
{
	sketch_noise(&station->frame.graphics, top, bottom, &(struct random){ seed });
}

static void log_upwards(struct station *station, int tick)
{
	int height = station->module->height;

	sketch_scroll(&station->frame.graphics, 8);
	fill(station, tick ? height - 8 : 0, height, tick);
}

static void log_downwards(struct station *station, int tick)
{
	sketch_scroll(&station->frame.graphics, -8);
	fill(station, 0, tick ? 8 : station->module->height, tick);
}

static void text_log(struct station *station, int tick)
{
	const struct module *module = station->module;
	struct random random = { tick };

	for (int line = 0; line < (tick ? 1 : module->rows); line++) {
		sketch_scroll_text(&station->frame, module, 1);
		for (int col = 0; col < module->cols; col++)
			sketch_character(&station->frame, module, module->rows - 1, col,
					 random_between(&random, 'A', 'z'), 0);
	}
}

static void two_pages(struct station *station, int tick)
{
	fill(station, 0, station->module->height, tick % 2);
}

static void two_pages_with_text(struct station *station, int tick)
{
	two_pages(station, tick);
	sketch_text(&station->frame, station->module, 1, 2, tick % 2 ? U"中 one" : U"文 two", 0);
}

/* The hidden page holds something else, and no change is large enough to force a flip. */
static void two_similar_pages(struct station *station, int tick)
{
	fill(station, 0, tick < 2 ? station->module->height : 20, tick < 2 ? tick + 2 : tick % 2);
}

static void noise(struct station *station, int tick)
{
	fill(station, 0, station->module->height, tick);
}

static void any_graphics(struct station *station, int tick)
{
	struct random random = { tick };
	int height = station->module->height, top = random_between(&random, 0, height - 1);

	if (random_between(&random, 0, 1))
		sketch_scroll(&station->frame.graphics, random_between(&random, -20, 20));
	else
		fill(station, top, random_between(&random, top, height), tick % 3);
}

/* Of the frames from first on. */
static double mean_cost(struct setup setup, bool no_scroll, workload *draw, int first)
{
	struct station *station;
	int total = 0;

	setup.no_scroll = setup.no_tiles = no_scroll;
	station = station_open(&setup, 1);
	station_start(station);
	for (int tick = 0; tick < first + FRAMES; tick++) {
		int cost;

		draw(station, tick);
		cost = station_cost(station, station_show(station));
		total += tick >= first ? cost : 0;
	}
	station_close(station);
	return (double)total / FRAMES;
}

static double gain(const struct setup *setup, workload *draw, int first)
{
	return mean_cost(*setup, true, draw, first) / mean_cost(*setup, false, draw, first);
}

START_TEST(a_scrolling_log_is_far_cheaper_than_in_place)
{
	double target = setups[_i].controller == CONTROLLER_ST7920 ? 2.5 : 3;

	ck_assert_double_ge(gain(&setups[_i], log_upwards, 1), target);
	ck_assert_double_ge(gain(&setups[_i], log_downwards, 1), target);
}
END_TEST

START_TEST(scrolling_text_moves_its_window_too)
{
	ck_assert_double_ge(gain(&setups[_i], text_log, 1), _i < ST7920_SETUPS ? 1.7 : 3);
}
END_TEST

START_TEST(two_pages_take_turns_for_next_to_nothing)
{
	ck_assert_double_ge(gain(&setups[_i], two_pages, 1), 10);
	ck_assert_double_le(mean_cost(setups[_i], false, two_pages, 2), 2);
	ck_assert_double_le(mean_cost(setups[_i], false, two_pages_with_text, 4), 2);
	ck_assert_double_le(mean_cost(setups[_i], false, two_similar_pages, 120), 2);
}
END_TEST

START_TEST(moving_never_costs_more_than_two_percent)
{
	workload *const workloads[] = { noise, any_graphics, two_similar_pages, two_pages };

	for (size_t i = 0; i < ARRAY_SIZE(workloads); i++)
		ck_assert_double_le(mean_cost(setups[_i], false, workloads[i], 0),
				    1.02 * mean_cost(setups[_i], true, workloads[i], 0) + 2);
}
END_TEST

START_TEST(a_scroll_of_any_distance_is_found)
{
	for (int distance = 1; distance < 32; distance++) {
		struct station *station = station_open(&setups[_i], 1);
		int height = station->module->height, rows = _i < ST7920_SETUPS ? 32 : height;
		unsigned int most = distance * display_repaint_writes(station->display) / rows + 10;

		fill(station, 0, height, 0);
		station_start(station);
		sketch_scroll(&station->frame.graphics, distance);
		fill(station, height - distance, height, 1);
		ck_assert_uint_le(station_show(station).writes, most);
		sketch_scroll(&station->frame.graphics, -distance);
		fill(station, 0, distance, 2);
		ck_assert_uint_le(station_show(station).writes, most);
		station_close(station);
	}
}
END_TEST

START_TEST(text_stays_put_while_the_graphics_scroll)
{
	struct station *station = station_open(&setups[_i], 1);

	station_start(station);
	for (int tick = 0; tick < 20; tick++) {
		log_upwards(station, tick);
		if (tick == 3)
			sketch_text(&station->frame, station->module, 1, 3, U"Hi", 0);
		station_show(station);
		ck_assert(tick < 3 || station_rom_character(station, 1, 3) == 'H');
	}
	station_close(station);
}
END_TEST

static void see_one_picture_or_the_other(struct station *station)
{
	struct bitmap glass;

	display_read_glass(station->display, &glass);
	if (!bitmap_equal(&glass, station->context))
		station_check_glass(station);
}

START_TEST(a_large_change_does_not_tear)
{
	struct station *station = station_open(&setups[_i], 1);
	struct bitmap before;

	station_start(station);
	station->context = &before;
	station->watcher = see_one_picture_or_the_other;
	for (int tick = 0; tick < 3; tick++) {
		frame_render(&station->frame, station->module, &before);
		noise(station, tick);
		sketch_character(&station->frame, station->module, 0, 0, 'a' + tick, 0);
		station_show(station);
	}
	station_close(station);
}
END_TEST

START_TEST(without_hardware_scroll_all_is_done_in_place)
{
	struct setup setup = setups[_i];
	struct station *station;

	setup.no_scroll = true;
	station = station_open(&setup, 1);
	station_start(station);
	for (int tick = 0; tick < 4; tick++) {
		unsigned int repaint = display_repaint_writes(station->display);
		uint64_t writes;

		if (tick < 2)
			log_upwards(station, tick);
		else
			two_pages(station, tick + 10);
		writes = station_show(station).writes;
		ck_assert_uint_le(writes, repaint);
		ck_assert_uint_ge(writes, repaint * 9 / 10);
	}
	station_close(station);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("window", &tests);
	int all = ARRAY_SIZE(setups);

	tcase_add_loop_test(tests, a_scrolling_log_is_far_cheaper_than_in_place, 0, all);
	tcase_add_loop_test(tests, scrolling_text_moves_its_window_too, 0, all);
	tcase_add_loop_test(tests, two_pages_take_turns_for_next_to_nothing, 0, ST7920_SETUPS);
	tcase_add_loop_test(tests, moving_never_costs_more_than_two_percent, 0, all);
	tcase_add_loop_test(tests, a_scroll_of_any_distance_is_found, 0, all);
	tcase_add_loop_test(tests, text_stays_put_while_the_graphics_scroll, 0, all);
	tcase_add_loop_test(tests, a_large_change_does_not_tear, 0, ST7920_SETUPS);
	tcase_add_loop_test(tests, without_hardware_scroll_all_is_done_in_place, 0, all);
	return suite;
}
