/* A healing pass cannot be seen on a healthy display, and cures one that is not. */
#include <errno.h>

#include "common/array.h"
#include "tests/controllers/sketch.h"
#include "tests/controllers/wirings.h"
#include "tests/support/suite.h"

#define STORY_FRAMES 4
#define POWER_UP_NS (40 * NS_PER_MS)
#define SERIAL_CLOCKS 24 /* Of a start byte and the byte after it. */

static const struct setup modules[] = {
	{ ST7920(192, 32) },
	{ ST7920(144, 32), .bus = BUS_PARALLEL4 },
	{ ST7920(144, 32), .drops_scroll = true },
	{ ST7920(128, 64), .bus = BUS_SPI, .no_scroll = true },
	{ T6963C(240, 128) },
	{ T6963C(240, 128), .cell_width = 6, .read = true },
};

/* Between them these frames use every kind of write that a planner makes. */
static void draw_story(struct station *station, int number)
{
	const struct module *module = station->module;
	struct frame *frame = &station->frame;

	frame_init(frame, module);
	if (number == 0 || number == 3) {
		sketch_text(frame, module, 0, 0, U"ok", number ? CELL_INVERT : 0);
		sketch_text(frame, module, 1, 0, U"Ж", 0);
		frame->cursor = (struct cursor){ true, false, 1, 1, 1 };
		return;
	}
	sketch_noise(&frame->graphics, 8, 12, &(struct random){ 1 });
	frame->graphics.rows[11][module->width / 8 - 1] = 0xf0;
	bitmap_set(&frame->graphics, 9, 15, true);
	if (number == 2)
		sketch_scroll(&frame->graphics, 3);
}

static void heal_watched(struct station *station)
{
	struct sim_counts counts;

	station->watcher = station_check_glass;
	ck_assert_int_eq(station_heal(station), 0);
	station->watcher = NULL;
	counts = station_counts(station);
	ck_assert_msg(counts.faults == 0, "%s", counts.first_fault);
	ck_assert_uint_gt(counts.writes, display_repaint_writes(station->display));
	ck_assert_uint_eq(station_show(station).writes, 0);
}

START_TEST(the_glass_never_changes_during_a_pass)
{
	struct station *station = station_open(&every_wiring[_i], 1);
	struct random random = { _i };

	station_start(station);
	for (int i = 0; i < 30; i++) {
		if (i < STORY_FRAMES)
			draw_story(station, i);
		else
			sketch_anything(&station->frame, station->module, &random);
		station_show(station);
		heal_watched(station);
	}
	station_close(station);
}
END_TEST

START_TEST(each_step_is_shorter_than_half_a_frame)
{
	struct station *station = station_open(&modules[_i], 1);
	int64_t frame_ns, before_ns;
	int more = 1;

	station_start(station);
	sketch_noise(&station->frame.graphics, 0, station->module->height, &(struct random){ 1 });
	before_ns = station->clock.now_ns;
	station_show(station);
	frame_ns = station->clock.now_ns - before_ns;

	for (display_heal_begin(station->display); more > 0;) {
		before_ns = station->clock.now_ns;
		more = display_heal_step(station->display);
		ck_assert_int_lt(station->clock.now_ns - before_ns, frame_ns / 2);
	}
	ck_assert_int_eq(more, 0);
	station_close(station);
}
END_TEST

/* A pass that meets a fault ends there, and the next starts the controller afresh. */
static void heal_once(struct station *station)
{
	if (station_heal(station) < 0)
		ck_assert_int_eq(station_heal(station), 0);
}

START_TEST(what_was_out_of_sight_is_healed_too)
{
	struct station *station = station_open(&modules[_i], 1);

	station_start(station);
	for (int i = 0; i < 3 * STORY_FRAMES; i++) {
		draw_story(station, i % STORY_FRAMES);
		if (i % 3 == 1)
			sketch_noise(&station->frame.graphics, 0, 32, &(struct random){ 1 });
		station_show(station);
		sim_scramble(station->sim, i);
		heal_once(station);
		station_check_glass(station);
		station_counts(station);
	}
	station_close(station);
}
END_TEST

/* What the test and its mishap share. */
struct trial {
	int variant;
	bool odd_strobes; /* The mishap left a 4-bit bus between the halves of a byte. */
	bool garbles;	  /* The rest of the frame may arrive as other instructions. */
};

static int cut_short(struct station *station, const struct bus_op *next)
{
	struct trial *trial = station->context;
	struct bus_op half = { BUS_NIBBLE, next->byte >> 4, next->ready, next->hold_us };

	trial->odd_strobes = trial->variant == 1;
	if (trial->odd_strobes)
		bus_write(station->bus, &half, 1);
	return -EIO;
}

static int surge(struct station *station, const struct bus_op *next)
{
	struct trial *trial = station->context;

	(void)next;
	trial->garbles = true;
	sim_scramble(station->sim, station->ops);
	return 0;
}

static int cut_power(struct station *station, const struct bus_op *next)
{
	struct trial *trial = station->context;

	(void)next;
	/* Back in 8-bit mode, the chip has the time to take each nibble of a slow bus for a byte.
	 */
	trial->garbles = station->call_ns > 0;
	sim_power_cycle(station->sim, station->ops, station->clock.now_ns);
	if (trial->variant == 0)
		bus_pause(station->bus, POWER_UP_NS);
	return 0;
}

static int lose_strobe(struct station *station, const struct bus_op *next)
{
	struct trial *trial = station->context;
	bool serial = station->config.wiring.bus >= BUS_SERIAL;

	(void)next;
	trial->odd_strobes = trial->garbles = true;
	sim_drop_strobe(station->sim,
			1 + (serial ? station->ops % SERIAL_CLOCKS : (size_t)trial->variant));
	return 0;
}

static void restart(struct station *station)
{
	station_restart(station);
	ck_assert_int_eq(display_show(station->display, &station->frame), 0);
}

static void show_again(struct station *station)
{
	ck_assert_int_eq(display_show(station->display, &station->frame), 0);
}

static void wait_and_heal(struct station *station)
{
	sim_drop_strobe(station->sim, 0);
	bus_pause(station->bus, POWER_UP_NS);
	heal_once(station);
}

struct misfortune {
	int (*strike)(struct station *station, const struct bus_op *next);
	void (*recover)(struct station *station);
};

/* True if the glass is right but for whole lines of DDRAM in reverse video. */
static bool only_reversed(struct station *station)
{
	struct bitmap glass, wanted, inverse;

	display_read_glass(station->display, &glass);
	frame_render(&station->frame, station->module, &wanted);
	inverse = wanted;
	bitmap_invert(&inverse);
	for (int y = 0; y < glass.height; y++)
		if (memcmp(glass.rows[y], wanted.rows[y], sizeof(glass.rows[y])) != 0 &&
		    memcmp(glass.rows[y], inverse.rows[y], sizeof(glass.rows[y])) != 0)
			return false;
	return true;
}

/*
 * The two cases that no host can cure: a nibble phase that can be neither reset nor read, and
 * reverse video, which shifted bits or a status read taken for half a write may toggle.
 */
static bool is_beyond_cure(struct station *station, const struct setup *setup,
			   const struct trial *trial)
{
	if (setup->controller != CONTROLLER_ST7920)
		return false;
	if (setup->bus == BUS_PARALLEL4 && !setup->read)
		return trial->odd_strobes && setup->rule == SIM_NIBBLE_FREE_RUNNING;
	return trial->garbles && (setup->bus >= BUS_SERIAL || setup->read) &&
	       only_reversed(station);
}

/* Returns false if the story ended before that many operations. */
static bool suffer(const struct setup *setup, struct misfortune misfortune, int variant, size_t at)
{
	struct station *station = station_open(setup, at);
	struct trial trial = { .variant = variant };
	bool struck;

	station_start(station);
	station->context = &trial;
	station->mishap = misfortune.strike;
	station->ops_to_mishap = at;
	for (int number = 0; number < STORY_FRAMES && station->mishap; number++) {
		draw_story(station, number);
		display_show(station->display, &station->frame);
	}
	struck = !station->mishap;
	if (struck) {
		misfortune.recover(station);
		if (!station_shows_frame(station) && !is_beyond_cure(station, setup, &trial))
			ck_abort_msg("no recovery from variant %d at operation %zu", variant, at);
	}
	station_close(station);
	return struck;
}

/* A 4-bit bus gets two variants of each misfortune, such as one for each half of the byte. */
static void suffer_at_every_byte(const struct setup *setup, struct misfortune misfortune)
{
	for (int variant = 0; variant <= (setup->bus == BUS_PARALLEL4); variant++) {
		size_t at = 0;

		while (suffer(setup, misfortune, variant, at))
			at++;
		ck_assert_uint_gt(at, 80);
	}
}

START_TEST(a_successor_recovers_from_a_kill)
{
	suffer_at_every_byte(&every_wiring[_i], (struct misfortune){ cut_short, restart });
}
END_TEST

START_TEST(the_next_frame_recovers_from_a_failed_write)
{
	suffer_at_every_byte(&every_wiring[_i], (struct misfortune){ cut_short, show_again });
}
END_TEST

START_TEST(a_pass_recovers_from_a_surge)
{
	suffer_at_every_byte(&every_wiring[_i], (struct misfortune){ surge, wait_and_heal });
}
END_TEST

START_TEST(a_pass_recovers_from_a_power_cut)
{
	suffer_at_every_byte(&every_wiring[_i], (struct misfortune){ cut_power, wait_and_heal });
}
END_TEST

START_TEST(a_pass_recovers_from_a_lost_strobe)
{
	suffer_at_every_byte(&every_wiring[_i], (struct misfortune){ lose_strobe, wait_and_heal });
}
END_TEST

START_TEST(only_the_reset_pin_cures_reverse_video)
{
	const struct bus_op toggle = { BUS_COMMAND, 0x04, 0, 100 };
	struct station *station = station_open(
		&(struct setup){ SMALL_ST7920, .more_pins = SIGNAL_BIT(SIGNAL_RESET) }, 1);

	station_start(station);
	ck_assert_int_eq(bus_write(station->bus, &toggle, 1), 0);
	heal_once(station);
	ck_assert(!station_shows_frame(station) && only_reversed(station));
	display_restart(station->display);
	show_again(station);
	station_check_glass(station);
	station_close(station);
}
END_TEST

START_TEST(only_the_reset_pin_wakes_a_t6963c_that_lost_power)
{
	struct station *station = station_open(
		&(struct setup){ SMALL_T6963C, .needs_reset = true, .more_pins = PIN(RESET) }, 1);

	draw_story(station, 1);
	station_start(station);
	sim_power_cycle(station->sim, 2, station->clock.now_ns);
	wait_and_heal(station);
	ck_assert(!station_shows_frame(station));
	station_counts(station);
	display_restart(station->display);
	station_start(station);
	station_close(station);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("healing", &tests);
	int all = ARRAY_SIZE(every_wiring);

	tcase_add_loop_test(tests, the_glass_never_changes_during_a_pass, 0, all);
	tcase_add_loop_test(tests, each_step_is_shorter_than_half_a_frame, 0, ARRAY_SIZE(modules));
	tcase_add_loop_test(tests, what_was_out_of_sight_is_healed_too, 0, ARRAY_SIZE(modules));
	tcase_add_loop_test(tests, a_successor_recovers_from_a_kill, 0, all);
	tcase_add_loop_test(tests, the_next_frame_recovers_from_a_failed_write, 0, all);
	tcase_add_loop_test(tests, a_pass_recovers_from_a_surge, 0, all);
	tcase_add_loop_test(tests, a_pass_recovers_from_a_power_cut, 0, all);
	tcase_add_loop_test(tests, a_pass_recovers_from_a_lost_strobe, 0, all);
	tcase_add_test(tests, only_the_reset_pin_cures_reverse_video);
	tcase_add_test(tests, only_the_reset_pin_wakes_a_t6963c_that_lost_power);
	return suite;
}
