/* After any sequence of frames, on any module and wiring, the glass is the frame's picture. */
#include <errno.h>

#include "common/array.h"
#include "tests/controllers/sketch.h"
#include "tests/controllers/station.h"
#include "tests/support/suite.h"

#define FRAMES 150

static const struct setup glasses[] = {
	{ ST7920(192, 32) },
	{ ST7920(192, 32), .rom = WIDE_ROM_GB2312 },
	{ ST7920(144, 32), .rom = WIDE_ROM_BIG5 },
	{ ST7920(128, 64) },
	{ ST7920(256, 32), .no_scroll = true },
	{ ST7920(240, 32) },
	{ ST7920(16, 32) },
	{ ST7920(144, 32), .drops_scroll = true },
	{ ST7920(128, 64), .drops_scroll = true },
	{ ST7920(128, 64), .upside_down = true, .rom = WIDE_ROM_GB2312 },
	{ T6963C(240, 128) },
	{ T6963C(240, 128), .cell_width = 6 },
	{ T6963C(240, 64), .no_scroll = true },
	{ T6963C(256, 128), .cell_width = 6 },
	{ T6963C(128, 64), .cell_width = 6, .upside_down = true },
	{ T6963C(240, 128), .cell_width = 6, .upside_down = true },
	{ T6963C(240, 64) },
	{ T6963C(160, 80), .no_tiles = true },
	{ T6963C(240, 64), .ram_kib = 8 },
	{ T6963C(256, 64), .cell_width = 6 },
	{ T6963C(160, 128), .cell_width = 6 },
	{ T6963C(224, 128) }, /* It fills 4 KiB to the last byte. */
	{ T6963C(100, 40), .upside_down = true },
	{ T6963C(100, 40) },
	{ T6963C(8, 8) },
	/* Waits are the planners' prices, and the longest make the largest sums. */
	{ ST7920(128, 64), .byte_us = WIRING_WAIT_MAX_US - 1, .command_us = WIRING_WAIT_MAX_US },
	{ ST7920(192, 32), .command_us = WIRING_WAIT_MAX_US },
	{ T6963C(256, 128), .cell_width = 6, .byte_us = WIRING_WAIT_MAX_US - 1,
	  .command_us = WIRING_WAIT_MAX_US },
	{ T6963C(240, 128), .command_us = WIRING_WAIT_MAX_US },
	{ T6963C(240, 128), .byte_us = 150 },
};

static const struct setup wirings[] = {
	{ .controller = CONTROLLER_ST7920 },
	{ .controller = CONTROLLER_ST7920, .read = true, .more_pins = PIN(DIR) | PIN(RESET) },
	{ .controller = CONTROLLER_ST7920, .bus = BUS_PARALLEL4 },
	{ .controller = CONTROLLER_ST7920, .bus = BUS_PARALLEL4, .read = true },
	{ .controller = CONTROLLER_ST7920, .bus = BUS_SERIAL },
	{ .controller = CONTROLLER_ST7920, .bus = BUS_SPI, .fewer_pins = PIN(CS) },
	{ .controller = CONTROLLER_T6963C },
	{ .controller = CONTROLLER_T6963C, .read = true },
	{ .controller = CONTROLLER_T6963C, .read = true, .more_pins = PIN(RV) | PIN(RESET) },
};

static void check_read_back(struct station *station)
{
	struct bitmap wanted, seen;
	struct sim_counts counts;

	frame_render(&station->frame, station->module, &wanted);
	ck_assert_int_eq(display_read_glass(station->display, &seen), 0);
	ck_assert(bitmap_equal(&seen, &wanted));
	if (!station->config.wiring.read)
		return;
	ck_assert_int_eq(display_read_ram(station->display, &seen), 0);
	ck_assert(bitmap_equal(&seen, &wanted));
	counts = station_counts(station);
	ck_assert_msg(counts.faults == 0, "%s", counts.first_fault);
}

static void heal_a_little(struct station *station, struct random *random)
{
	struct sim_counts counts;

	if (display_heal_step(station->display) == 0 && random_between(random, 0, 9) == 0)
		display_heal_begin(station->display);
	counts = station_counts(station);
	ck_assert_msg(counts.faults == counts.sequence_faults, "%s", counts.first_fault);
	station_check_glass(station);
}

static int fail_write(struct station *station, const struct bus_op *next)
{
	(void)station;
	(void)next;
	return -EIO;
}

static int surge(struct station *station, const struct bus_op *next)
{
	(void)next;
	sim_scramble(station->sim, station->ops);
	return 0;
}

/* Strikes in the middle of a frame, if it is long enough. One start or one pass is the cure. */
static void show_with_a_fault(struct station *station, struct random *random)
{
	station->mishap = fail_write;
	if (random_between(random, 0, 2) > 0)
		station->mishap = surge;
	station->ops_to_mishap = random_between(random, 0, 20);
	(void)display_show(station->display, &station->frame);
	station->mishap = NULL;
	if (station_heal(station) < 0)
		ck_assert_int_eq(station_heal(station), 0);
	station_counts(station);
	station_check_glass(station);
}

/* Tiles need a picture that stays put for some frames, in the usual mix. */
static void draw_for_tiles(struct station *station, struct random *random)
{
	if (random_between(random, 0, 3) == 0) {
		sketch_anything(&station->frame, station->module, random);
	} else {
		sketch_pieces(&station->frame, station->module, random);
		station->frame.appearance.mix = MIX_XOR;
		station->frame.appearance.on = true;
	}
	if (random_between(random, 0, 39) == 0)
		show_with_a_fault(station, random);
}

static void draw_anything(struct station *station, struct random *random)
{
	sketch_anything(&station->frame, station->module, random);
}

static void show_random_frames(const struct setup *setup, uint32_t seed,
			       void (*draw)(struct station *station, struct random *random))
{
	struct station *station = station_open(setup, seed);
	struct frame earlier = station->frame;
	struct random random = { seed };

	station_start(station);
	for (int i = 0; i < FRAMES; i++) {
		struct frame latest = station->frame;

		if (random_between(&random, 0, 5) == 0)
			station->frame = earlier;
		else
			draw(station, &random);
		earlier = latest;
		station_show(station);
		if (i % 16 == 0)
			check_read_back(station);
		if (i % 2 == 0)
			ck_assert_uint_eq(station_show(station).writes, 0);
		else
			heal_a_little(station, &random);
	}
	station_close(station);
}

START_TEST(glass_equals_frame)
{
	for (size_t i = 0; i < ARRAY_SIZE(wirings); i++) {
		struct setup setup = glasses[_i];
		uint32_t seed = _i * ARRAY_SIZE(wirings) + i + 1;

		if (wirings[i].controller != setup.controller)
			continue;
		setup.bus = wirings[i].bus;
		setup.read = wirings[i].read;
		setup.more_pins = wirings[i].more_pins;
		setup.fewer_pins = wirings[i].fewer_pins;
		show_random_frames(&setup, seed, draw_anything);
		if (setup.controller == CONTROLLER_T6963C)
			show_random_frames(&setup, seed, draw_for_tiles);
	}
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("property", &tests);

	tcase_add_loop_test(tests, glass_equals_frame, 0, ARRAY_SIZE(glasses));
	return suite;
}
