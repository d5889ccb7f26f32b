/* Start-up shows the frame, and nothing else on the way, whatever came before. */
#include <errno.h>

#include "common/array.h"
#include "tests/controllers/sketch.h"
#include "tests/controllers/wirings.h"
#include "tests/support/suite.h"

/* What was on the glass may stay there while the bus is brought into step. */
#define OPS_TO_BLANK 50

struct watch {
	struct bitmap wanted;
	size_t blank_by;
};

static void see_no_garbage(struct station *station)
{
	struct watch *watch = station->context;
	struct bitmap glass;

	display_read_glass(station->display, &glass);
	for (int y = 0; y < glass.height; y++)
		for (int i = 0; i < (glass.width + 7) / 8; i++)
			if (glass.rows[y][i] & ~watch->wanted.rows[y][i] &&
			    station->ops >= watch->blank_by)
				ck_abort_msg("garbage after %zu operations", station->ops);
}

static void draw_welcome(struct station *station)
{
	sketch_text(&station->frame, station->module, 0, 0, U"HЖ", 0);
	sketch_noise(&station->frame.graphics, station->module->height - 4, station->module->height,
		     &(struct random){ 1 });
}

static void start_watched(struct station *station, size_t grace)
{
	struct watch watch = { .blank_by = station->ops + grace };

	frame_render(&station->frame, station->module, &watch.wanted);
	station->context = &watch;
	station->watcher = see_no_garbage;
	ck_assert_int_eq(display_show(station->display, &station->frame), 0);
	station->watcher = NULL;
	station->context = NULL;
	station_check_glass(station);
}

START_TEST(random_ram_never_shows)
{
	for (int reset = 0; reset < 2; reset++) {
		struct setup setup = every_wiring[_i];
		struct station *station;
		struct sim_counts counts;

		setup.more_pins = reset ? SIGNAL_BIT(SIGNAL_RESET) : 0;
		station = station_open(&setup, reset + 1);
		draw_welcome(station);
		start_watched(station, 0);
		counts = station_counts(station);
		ck_assert_msg(counts.faults == counts.sequence_faults, "%s", counts.first_fault);
		station_close(station);
	}
}
END_TEST

START_TEST(a_display_that_starts_off_stays_dark)
{
	struct station *station = station_open(&every_wiring[_i], 1);

	draw_welcome(station);
	station->frame.appearance.on = false;
	start_watched(station, 0);
	station_close(station);
}
END_TEST

START_TEST(any_state_is_blanked_at_once)
{
	for (uint32_t seed = 0; seed < 20; seed++) {
		struct station *station = station_open(&every_wiring[_i], seed);

		sim_scramble(station->sim, seed);
		draw_welcome(station);
		start_watched(station, OPS_TO_BLANK);
		station_close(station);
	}
}
END_TEST

static int die(struct station *station, const struct bus_op *next)
{
	(void)station;
	(void)next;
	return -EINTR;
}

/* A predecessor that died in its own start-up left random RAM under half-set modes. */
START_TEST(an_unfinished_start_never_shows)
{
	bool died = true;

	for (size_t at = 0; died; at += at < OPS_TO_BLANK ? 1 : 97) {
		struct station *station = station_open(&every_wiring[_i], at);

		station->mishap = die;
		station->ops_to_mishap = at;
		died = display_show(station->display, &station->frame) < 0;
		station->mishap = NULL;
		station_restart(station);
		start_watched(station, 0);
		station_close(station);
	}
}
END_TEST

/* Without reads, slow lines cannot suit a chip that always expects a low nibble. */
static const struct setup four_bit[] = {
	{ FOUR_BIT(LOST_TO_BUSY) },
	{ FOUR_BIT(LOST_TO_BUSY), .read = true },
	{ FOUR_BIT(FREE_RUNNING) },
	{ FOUR_BIT(FREE_RUNNING), .read = true },
	{ FOUR_BIT(LOW_FOLLOWS), .read = true },
};

static void draw_and_heal(struct station *station, struct random *random)
{
	for (int i = 0; i < 3; i++) {
		sketch_anything(&station->frame, station->module, random);
		station_show(station);
		ck_assert_int_eq(station_heal(station), 0);
		station_check_glass(station);
		station_counts(station);
	}
}

START_TEST(a_four_bit_bus_works_at_any_speed)
{
	for (int call_us = 1; call_us < 2000; call_us += 1 + call_us / 10) {
		struct station *station = station_open(&four_bit[_i], call_us);
		struct random random = { call_us };

		station->call_ns = call_us * NS_PER_US;
		ck_assert_int_eq(display_show(station->display, &station->frame), 0);
		station_counts(station);
		draw_and_heal(station, &random);
		station_close(station);
	}
}
END_TEST

START_TEST(a_four_bit_bus_may_slow_down_while_in_use)
{
	struct station *station = station_open(&four_bit[_i], 1);

	station_start(station);
	station->call_ns = 200 * NS_PER_US;
	draw_and_heal(station, &(struct random){ 1 });
	station_close(station);
}
END_TEST

START_TEST(polling_learns_how_long_the_st7920_is_busy)
{
	struct setup setup = { ST7920(192, 32), .bus = _i ? BUS_PARALLEL4 : BUS_PARALLEL8,
			       .read = true };
	struct station *station = station_open(&setup, 1);
	struct sim_counts counts;
	int64_t start_ns;

	station_start(station);
	sketch_noise(&station->frame.graphics, 0, 32, &(struct random){ 1 });
	start_ns = station->clock.now_ns;
	counts = station_show(station);
	ck_assert_uint_le(counts.reads, counts.writes * 13 / 10);
	ck_assert_int_le(station->clock.now_ns - start_ns,
			 (int64_t)counts.writes * (station->config.wiring.byte_us + 5) * NS_PER_US);
	station_close(station);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("start", &tests);
	int all = ARRAY_SIZE(every_wiring);

	tcase_add_loop_test(tests, random_ram_never_shows, 0, all);
	tcase_add_loop_test(tests, a_display_that_starts_off_stays_dark, 0, all);
	tcase_add_loop_test(tests, any_state_is_blanked_at_once, 0, all);
	tcase_add_loop_test(tests, an_unfinished_start_never_shows, 0, all);
	tcase_add_loop_test(tests, a_four_bit_bus_works_at_any_speed, 0, ARRAY_SIZE(four_bit));
	tcase_add_loop_test(tests, a_four_bit_bus_may_slow_down_while_in_use, 0,
			    ARRAY_SIZE(four_bit));
	tcase_add_loop_test(tests, polling_learns_how_long_the_st7920_is_busy, 0, 2);
	return suite;
}
