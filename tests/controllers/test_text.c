/* Which part of a controller draws the grid, and what that costs. */
#include <errno.h>

#include "backends/st7920/recovery.h"
#include "common/array.h"
#include "tests/controllers/sketch.h"
#include "tests/controllers/station.h"
#include "tests/support/suite.h"

#define ST7920_SETUPS 2

static const struct setup setups[] = {
	{ ST7920(192, 32) },
	{ ST7920(128, 64), .read = true },
	{ T6963C(240, 128), .read = true },
	{ T6963C(240, 128), .cell_width = 6, .read = true },
};

static struct station *started(const struct setup *setup)
{
	struct station *station = station_open(setup, 1);

	station_start(station);
	return station;
}

/* Returns the writes that it took. */
static uint64_t write_text(struct station *station, int row, int col, const char32_t *text,
			   uint32_t flags)
{
	sketch_text(&station->frame, station->module, row, col, text, flags);
	return station_show(station).writes;
}

START_TEST(the_rom_draws_every_character_that_it_has)
{
	const char32_t *beyond_ascii = _i < ST7920_SETUPS ? U"☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼⌂"
							  : U"ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒ";
	struct station *station = started(&setups[_i]);
	int row = station->module->rows - 1, col = station->module->cols - 1;

	for (char32_t ascii = '!'; *beyond_ascii; ascii++) {
		char32_t text[] = { ascii <= '~' ? ascii : *beyond_ascii++, 0 };

		ck_assert_uint_le(write_text(station, row, col, text, 0), 5);
		ck_assert_uint_eq(station_rom_character(station, row, col), text[0]);
	}
	station_close(station);
}
END_TEST

START_TEST(a_custom_glyph_takes_the_place_of_the_roms)
{
	struct station *station = started(&setups[_i]);

	write_text(station, 0, 0, U"A", 0);
	write_text(station, 0, 0, U"A", CELL_CUSTOM);
	ck_assert_uint_eq(station_rom_character(station, 0, 0), 0);
	station_close(station);
}
END_TEST

START_TEST(a_cached_glyph_costs_what_a_rom_character_does)
{
	struct station *station = started(&setups[_i]);

	ck_assert_uint_gt(write_text(station, 0, 0, U"Ж", 0), 8);
	write_text(station, 0, 0, U" ", 0);
	ck_assert_uint_le(write_text(station, 1, 4, U"Ж", 0), 5);
	station_close(station);
}
END_TEST

START_TEST(a_rom_character_keeps_its_place_beside_another_kind)
{
	struct station *station = started(&setups[_i]);

	write_text(station, 0, 0, U"1°C", 0);
	ck_assert_uint_le(write_text(station, 0, 0, U"2", 0), 5);
	ck_assert_uint_eq(station_rom_character(station, 0, 0), '2');
	station_close(station);
}
END_TEST

static void fill_row(struct station *station, int row, char32_t first)
{
	for (int col = 0; col < station->module->cols; col++)
		sketch_character(&station->frame, station->module, row, col, first + col, 0);
}

struct watch {
	struct bitmap before;
	bool strayed;
};

/* No dot may appear that neither picture has, except between the two bytes of a word. */
static void see_no_stray_dot(struct station *station)
{
	struct watch *watch = station->context;
	struct bitmap glass, after;
	bool strays = false;

	display_read_glass(station->display, &glass);
	frame_render(&station->frame, station->module, &after);
	for (int y = 0; y < glass.height; y++)
		for (size_t i = 0; i < sizeof(glass.rows[y]); i++)
			strays |= glass.rows[y][i] & ~(watch->before.rows[y][i] | after.rows[y][i]);
	ck_assert(!strays || !watch->strayed);
	watch->strayed = strays;
}

START_TEST(a_glyph_on_show_is_never_evicted)
{
	struct setup setup = setups[_i];
	struct station *station;
	struct watch watch = { 0 };
	int half;

	setup.no_scroll = true;
	setup.height = _i < ST7920_SETUPS ? setup.height : 80;
	station = started(&setup);
	half = station->module->rows / 2;
	for (int row = 0; row < half; row++)
		fill_row(station, row, 0x400 + 64 * row);
	station_show(station);

	frame_render(&station->frame, station->module, &watch.before);
	station->context = &watch;
	station->watcher = see_no_stray_dot;
	sketch_clear_text(&station->frame, station->module);
	fill_row(station, half, 0x1000);
	station_show(station);
	ck_assert_uint_eq(station_show(station).writes, 0);
	station_close(station);
}
END_TEST

START_TEST(the_wide_rom_serves_at_even_columns_only)
{
	struct station *station = started(&(struct setup){ ST7920(192, 32), .rom = _i });
	const char32_t *own = _i == WIDE_ROM_GB2312 ? U"电" : U"電";

	write_text(station, 0, 0, U"中", 0);
	ck_assert_uint_eq(write_text(station, 0, 2, own, 0), 3);
	write_text(station, 0, 4, U"한", 0);
	write_text(station, 1, 1, U"中", 0);
	ck_assert_uint_eq(station_rom_character(station, 0, 0), U'中');
	ck_assert_uint_eq(station_rom_character(station, 0, 3), own[0]);
	ck_assert_uint_eq(station_rom_character(station, 0, 4), 0);
	ck_assert_uint_eq(station_rom_character(station, 1, 1), 0);
	station_close(station);
}
END_TEST

START_TEST(the_st7920_switches_instruction_set_only_when_it_must)
{
	struct station *station = started(&setups[0]);

	ck_assert_uint_eq(write_text(station, 0, 0, U"a", 0), 1 + 3);
	ck_assert_uint_eq(write_text(station, 0, 0, U"b", 0), 3);
	for (int x = 0; x < 2; x++) {
		bitmap_set(&station->frame.graphics, x, 20, true);
		ck_assert_uint_eq(write_text(station, 0, 0, x ? U"c" : U"d", 0), 3 + 1 + 4);
	}
	station_close(station);
}
END_TEST

START_TEST(inverted_text_is_still_the_roms)
{
	struct station *station = started(&setups[_i]);

	bitmap_set(&station->frame.graphics, 100, 20, true);
	write_text(station, 0, 0, U"A", CELL_INVERT);
	ck_assert_uint_eq(station_rom_character(station, 0, 0), 'A');
	station->frame.appearance.invert = true;
	station_show(station);
	ck_assert_uint_eq(station_rom_character(station, 0, 0), 'A');
	station_close(station);
}
END_TEST

static uint64_t blink_twice(struct station *station)
{
	uint64_t writes = 0;

	for (int phase = 0; phase < 4; phase++) {
		station->frame.blink_hidden ^= true;
		writes += station_show(station).writes;
	}
	return writes;
}

START_TEST(the_t6963c_blinks_by_itself_while_there_are_no_graphics)
{
	struct setup setup = setups[2 + _i % 2];
	struct station *station;

	setup.upside_down = _i / 2;
	station = started(&setup);
	write_text(station, 3, 0, U"Alarm Ж中", CELL_BLINK);
	write_text(station, 4, 0, U"Alarm", CELL_BLINK | CELL_INVERT);
	ck_assert_uint_eq(blink_twice(station), 0);

	bitmap_set(&station->frame.graphics, 1, 1, true);
	station_show(station);
	ck_assert_uint_gt(blink_twice(station), 0);

	bitmap_set(&station->frame.graphics, 1, 1, false);
	station_show(station);
	ck_assert_uint_eq(blink_twice(station), 0);
	station_close(station);
}
END_TEST

START_TEST(the_t6963c_cursor_is_its_own)
{
	struct station *station = started(&setups[_i]);

	bitmap_set(&station->frame.graphics, 1, 1, true);
	station->frame.cursor = (struct cursor){ true, true, 2, 3, 4 };
	write_text(station, 2, 3, U"x", 0);
	ck_assert_uint_eq(blink_twice(station), 0);
	station->frame.cursor.col++;
	ck_assert_uint_eq(station_show(station).writes, 3);
	station_close(station);
}
END_TEST

START_TEST(the_t6963c_mixes_by_one_command)
{
	struct station *station = started(&setups[_i]);

	sketch_noise(&station->frame.graphics, 0, 128, &(struct random){ 1 });
	write_text(station, 0, 0, U"Mixed Ж", 0);
	for (int mix = MIX_AND; mix >= MIX_XOR; mix--) {
		station->frame.appearance.mix = mix;
		ck_assert_uint_eq(station_show(station).writes, 1);
	}
	station_close(station);
}
END_TEST

START_TEST(a_wired_rv_pin_inverts_for_no_writes)
{
	struct station *station =
		started(&(struct setup){ T6963C(240, 64), .more_pins = SIGNAL_BIT(SIGNAL_RV) });

	write_text(station, 0, 0, U"Text", 0);
	station->frame.appearance.invert = true;
	ck_assert_uint_eq(station_show(station).writes, 0);
	station_close(station);
}
END_TEST

START_TEST(nothing_is_sent_while_the_display_is_off)
{
	struct station *station = started(&setups[_i]);

	write_text(station, 0, 0, U"One", 0);
	station->frame.appearance.on = false;
	ck_assert_uint_le(station_show(station).writes, 4);
	ck_assert_uint_eq(write_text(station, 1, 0, U"Two", 0), 0);
	station->frame.appearance.on = true;
	station_show(station);
	ck_assert_uint_eq(station_rom_character(station, 1, 0), 'T');
	station_close(station);
}
END_TEST

static bool ends_in_standby(const struct st7920_planner *planner, const struct plan *plan)
{
	return planner->chip.extended && plan->ops[plan->count - 1].byte == ST7920_STANDBY;
}

/* The glass does not tell standby from a display that is merely off, so this reads the plan. */
START_TEST(the_st7920_rests_in_standby_while_it_is_off)
{
	struct station *station = station_open(&setups[0], 1);
	struct bus_op ops[PLAN_MAX_OPS];
	struct plan plan = plan_start(&station->config.wiring, ops);
	struct st7920_planner planner;

	st7920_planner_init(&planner, &station->config, NULL);
	station->frame.appearance.on = false;
	st7920_plan_frame(&planner, &station->frame, &plan);
	ck_assert(ends_in_standby(&planner, &plan));
	for (int step = 0; st7920_plan_heal(&planner, step, &plan); step++)
		continue;
	ck_assert(ends_in_standby(&planner, &plan));
	station_close(station);
}
END_TEST

START_TEST(the_backlight_follows_the_frame)
{
	struct station *station = started(&setups[_i]);

	for (int i = 0; i < 3; i++) {
		struct sim_glass glass;

		sim_look(station->sim, false, &glass);
		ck_assert(glass.backlight == station->frame.appearance.backlight);
		station->frame.appearance.backlight ^= true;
		ck_assert_uint_eq(station_show(station).writes, 0);
	}
	station_close(station);
}
END_TEST

START_TEST(reading_back_shows_what_the_ram_really_holds)
{
	struct station *station = started(&setups[_i]);
	struct bitmap picture;

	write_text(station, 0, 0, U"Text", 0);
	if (setups[_i].read) {
		struct display *other = display_new(&station->config, station->bus);
		struct bitmap wanted;

		/* Another writer changes RAM, and leaves the registers as they were. */
		sketch_text(&station->frame, station->module, 0, 0, U"Else", 0);
		ck_assert_int_eq(display_show(other, &station->frame), 0);
		display_free(other);
		frame_render(&station->frame, station->module, &wanted);
		ck_assert_int_eq(display_read_ram(station->display, &picture), 0);
		ck_assert(bitmap_equal(&picture, &wanted));
	} else {
		ck_assert_int_eq(display_read_ram(station->display, &picture), -ENOTSUP);
		ck_assert_uint_eq(station_show(station).writes, 0);
	}
	station_close(station);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("text", &tests);
	int all = ARRAY_SIZE(setups);

	tcase_add_loop_test(tests, the_rom_draws_every_character_that_it_has, 0, all);
	tcase_add_loop_test(tests, a_custom_glyph_takes_the_place_of_the_roms, 0, all);
	tcase_add_loop_test(tests, a_cached_glyph_costs_what_a_rom_character_does, 0, all);
	tcase_add_loop_test(tests, a_rom_character_keeps_its_place_beside_another_kind, 0, all);
	tcase_add_loop_test(tests, a_glyph_on_show_is_never_evicted, 0, all);
	tcase_add_loop_test(tests, the_wide_rom_serves_at_even_columns_only, WIDE_ROM_GB2312,
			    WIDE_ROM_BIG5 + 1);
	tcase_add_test(tests, the_st7920_switches_instruction_set_only_when_it_must);
	tcase_add_loop_test(tests, inverted_text_is_still_the_roms, 0, all);
	tcase_add_loop_test(tests, the_t6963c_blinks_by_itself_while_there_are_no_graphics, 0, 4);
	tcase_add_loop_test(tests, the_t6963c_cursor_is_its_own, ST7920_SETUPS, all);
	tcase_add_loop_test(tests, the_t6963c_mixes_by_one_command, ST7920_SETUPS, all);
	tcase_add_test(tests, a_wired_rv_pin_inverts_for_no_writes);
	tcase_add_loop_test(tests, nothing_is_sent_while_the_display_is_off, 0, all);
	tcase_add_test(tests, the_st7920_rests_in_standby_while_it_is_off);
	tcase_add_loop_test(tests, the_backlight_follows_the_frame, 0, all);
	tcase_add_loop_test(tests, reading_back_shows_what_the_ram_really_holds, 0, all);
	return suite;
}
