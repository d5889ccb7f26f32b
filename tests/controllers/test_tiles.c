/* The T6963C's tiles: what they save, that they never cost or flicker, and that they give way. */
#include "common/array.h"
#include "common/geometry.h"
#include "tests/controllers/sketch.h"
#include "tests/controllers/station.h"
#include "tests/support/suite.h"

#define FRAMES 60
#define WARM_FRAMES 12

static const struct setup setups[] = {
	{ T6963C(240, 128) },
	{ T6963C(240, 128), .read = true },
	{ T6963C(240, 128), .cell_width = 6 },
	{ T6963C(240, 64), .cell_width = 6, .read = true, .ram_kib = 4 },
	{ T6963C(128, 64), .upside_down = true, .ram_kib = 4 },
};

/* Small glass keeps a look after every write quick. The first has only 7 slots. */
static const struct setup watched_setups[] = {
	{ T6963C(224, 128), .no_scroll = true },
	{ T6963C(96, 48), .no_scroll = true },
	{ T6963C(100, 40), .cell_width = 6, .no_scroll = true, .read = true },
	{ T6963C(64, 128), .no_scroll = true, .read = true },
};

/* Draws the frame with this number. */
typedef void workload(struct station *station, int tick);

/* Three cells in every third row show one of four pieces. */
static void readings(struct station *station, int tick)
{
	const struct module *module = station->module;
	struct random random = { tick };

	for (int row = 0; row < module->rows; row += 3)
		for (int col = 4; col < 7; col++)
			sketch_piece(&station->frame, module, row, col,
				     random_between(&random, 0, 3));
}

static void fresh_pieces(struct station *station, int tick)
{
	struct random random = { tick };

	for (int i = 0; i < 6; i++)
		sketch_piece(&station->frame, station->module, i % 3, i, random_next(&random));
}

static void scroll_up(struct station *station, int tick)
{
	struct bitmap *graphics = &station->frame.graphics;

	sketch_scroll(graphics, 8);
	sketch_noise(graphics, graphics->height - 8, graphics->height, &(struct random){ tick });
}

static void noise(struct station *station, int tick)
{
	struct bitmap *graphics = &station->frame.graphics;

	sketch_noise(graphics, 0, graphics->height, &(struct random){ tick });
}

static void dots(struct station *station, int tick)
{
	bitmap_toggle_eight(&station->frame.graphics, 32 + tick % 3 * 8, tick * 7 % 32, 0x80);
}

/* Each phase lasts just long enough for tiles to be laid that the next has no use for. */
static void fickle(struct station *station, int tick)
{
	workload *const phases[] = { fresh_pieces, scroll_up, readings, dots, noise, dots };

	phases[tick % 12 == 11 ? 1 : tick / 5 % ARRAY_SIZE(phases)](station, tick);
}

/* The grid takes back every cell as soon as it has a tile, one at a time. */
static void spiteful(struct station *station, int tick)
{
	if (tick % 8 < 2) {
		sketch_clear_text(&station->frame, station->module);
		fresh_pieces(station, tick);
	} else {
		sketch_character(&station->frame, station->module, (tick % 8 - 2) % 3, tick % 8 - 2,
				 'x', 0);
	}
}

static int show(struct station *station, workload *draw, int first, int count)
{
	int total = 0;

	for (int tick = first; tick < first + count; tick++) {
		draw(station, tick);
		total += station_cost(station, station_show(station));
	}
	return total;
}

static struct station *warmed_up(struct setup setup, bool no_tiles)
{
	struct station *station;

	setup.no_tiles = no_tiles;
	station = station_open(&setup, 1);
	noise(station, 0);
	station_start(station);
	show(station, readings, 0, WARM_FRAMES);
	return station;
}

static int warm_cost(const struct setup *setup, bool no_tiles, workload *draw)
{
	struct station *station = warmed_up(*setup, no_tiles);
	int total = show(station, draw, WARM_FRAMES, FRAMES);

	station_close(station);
	return total;
}

START_TEST(pieces_that_come_back_cost_a_third)
{
	ck_assert_int_le(3 * warm_cost(&setups[_i], false, readings),
			 warm_cost(&setups[_i], true, readings));
}
END_TEST

START_TEST(scrolling_costs_only_their_removal)
{
	ck_assert_double_le(warm_cost(&setups[_i], false, scroll_up),
			    1.05 * warm_cost(&setups[_i], true, scroll_up));
}
END_TEST

static void text_log(struct station *station, int tick)
{
	struct random random = { tick };

	sketch_scroll_text(&station->frame, station->module, 1);
	for (int col = 8; col < station->module->cols; col++)
		sketch_character(&station->frame, station->module, station->module->rows - 1, col,
				 random_between(&random, 'A', 'z'), 0);
}

/* No single move gains what removing them costs. */
START_TEST(idle_tiles_do_not_keep_text_from_scrolling)
{
	int costs[2];

	for (int no_tiles = 0; no_tiles < 2; no_tiles++) {
		struct station *station = warmed_up(setups[_i], no_tiles);

		show(station, text_log, 0, FRAMES);
		costs[no_tiles] = show(station, text_log, FRAMES, FRAMES);
		station_close(station);
	}
	ck_assert_double_le(costs[false], 1.1 * costs[true]);
}
END_TEST

/* Fails if, after any frame, the total is over the bound by more than so many repaints. */
static void check_bound(struct setup setup, workload *draw, int repaints)
{
	int in_place[3 * FRAMES], spent = 0;
	struct setup plain = setup;
	struct station *station;
	double allowed;

	plain.no_scroll = plain.no_tiles = true;
	station = station_open(&plain, 1);
	station_start(station);
	for (size_t tick = 0; tick < ARRAY_SIZE(in_place); tick++)
		in_place[tick] = show(station, draw, (int)tick, 1);
	station_close(station);

	station = station_open(&setup, 1);
	station_start(station);
	allowed = repaints * (double)display_repaint_writes(station->display);
	for (size_t tick = 0; tick < ARRAY_SIZE(in_place); tick++) {
		allowed += 1.02 * in_place[tick] + 2;
		spent += show(station, draw, (int)tick, 1);
		ck_assert_msg(spent <= allowed, "%d by frame %zu; allowed %.0f", spent, tick,
			      allowed);
	}
	station_close(station);
}

START_TEST(no_run_of_pictures_costs_more_than_two_percent)
{
	workload *const workloads[] = { fresh_pieces, dots, fickle };

	for (size_t i = 0; i < ARRAY_SIZE(workloads); i++)
		check_bound(setups[_i], workloads[i], 0);
}
END_TEST

START_TEST(what_the_grid_takes_back_is_repaid)
{
	check_bound(setups[_i], spiteful, 1);
}
END_TEST

struct watch {
	struct bitmap before, steady; /* The dots of the cells that do not change. */
};

static void see_steady_cells_stay(struct station *station)
{
	const struct watch *watch = station->context;
	struct bitmap glass;

	display_read_glass(station->display, &glass);
	for (int y = 0; y < glass.height; y++)
		for (int i = 0; i * 8 < glass.width; i++)
			if ((glass.rows[y][i] ^ watch->before.rows[y][i]) &
			    watch->steady.rows[y][i])
				ck_abort_msg("a still cell flickers near %d,%d", i * 8, y);
}

static void mark_steady(struct watch *watch, const struct bitmap *after, struct rect cell)
{
	bool steady = true;

	for (int y = cell.y; y < cell.y + cell.h; y++)
		for (int x = cell.x; x < cell.x + cell.w && x < after->width; x++)
			steady &= bitmap_get(after, x, y) == bitmap_get(&watch->before, x, y);
	for (int y = cell.y; y < cell.y + cell.h; y++)
		for (int x = cell.x; x < cell.x + cell.w && x < after->width; x++)
			bitmap_set(&watch->steady, x, y, steady);
}

static void show_watched(struct station *station)
{
	const struct module *module = station->module;
	struct watch watch = { 0 };
	struct bitmap after;

	display_read_glass(station->display, &watch.before);
	frame_render(&station->frame, module, &after);
	for (int y = 0; y < module->height; y += module->cell_height)
		for (int x = 0; x < module->width; x += module->cell_width)
			mark_steady(&watch, &after,
				    (struct rect){ x, y, module->cell_width, module->cell_height });
	station->context = &watch;
	station->watcher = see_steady_cells_stay;
	station_show(station);
	station->watcher = NULL;
	station->context = NULL;
}

/* There are more pieces and glyphs than slots, so both are evicted all the time. */
START_TEST(a_cell_that_does_not_change_never_flickers)
{
	struct station *station = warmed_up(watched_setups[_i], false);
	const struct module *module = station->module;
	struct random random = { _i };

	for (int tick = 0; tick < (_i ? 200 : 30); tick++) {
		int row = random_between(&random, 0, module->rows - 1);

		for (int i = 0; i < 4; i++)
			sketch_piece(&station->frame, module, row,
				     random_between(&random, 0, module->cols - 1),
				     tick % 2 ? random_next(&random) : (uint32_t)i);
		if (tick % 3 == 0)
			sketch_character(&station->frame, module, row,
					 random_between(&random, 0, 7),
					 tick % 2 ? 0x400 + tick : 'a', 0);
		if (tick % 50 == 49)
			sketch_clear_text(&station->frame, module);
		show_watched(station);
	}
	station_close(station);
}
END_TEST

START_TEST(they_give_way_to_text_and_the_cursor)
{
	struct station *station = warmed_up(setups[_i], false);

	sketch_text(&station->frame, station->module, 0, 4, U"AЖ", 0);
	station->frame.cursor = (struct cursor){ true, true, 0, 6, 4 };
	station_show(station);
	ck_assert_uint_eq(station_rom_character(station, 0, 4), 'A');
	station->frame.blink_hidden = true;
	ck_assert_uint_eq(station_show(station).writes, 0);
	station_close(station);
}
END_TEST

START_TEST(they_give_way_to_mix_and_to_attributes)
{
	struct station *station = warmed_up(setups[_i], false);
	struct bitmap *graphics = &station->frame.graphics;

	station->frame.appearance.mix = MIX_OR;
	station_show(station);
	station->frame.appearance.mix = MIX_XOR;
	ck_assert_uint_eq(station_show(station).writes, 1);

	show(station, readings, 0, WARM_FRAMES);
	bitmap_init(graphics, graphics->width, graphics->height);
	sketch_text(&station->frame, station->module, 0, 0, U"Alarm Ж", CELL_BLINK);
	station_show(station);
	station->frame.blink_hidden = true;
	ck_assert_uint_eq(station_show(station).writes, 0);
	station_close(station);
}
END_TEST

/* Glyphs that have to be drawn in graphics cost so much more that the tiles go. */
START_TEST(they_give_way_to_glyphs_when_every_slot_is_on_show)
{
	struct station *station = warmed_up(setups[_i], false);
	const struct module *module = station->module;
	uint64_t writes = 0;

	for (int at = 0; at < 6 * module->cols; at++) {
		for (int turn = 0; turn < 2; turn++) {
			sketch_piece(&station->frame, module, 2 + at / module->cols,
				     at % module->cols, 100 + 2 * at + turn);
			station_show(station);
		}
	}
	sketch_text(&station->frame, module, 1, 0, U"ЖЗИЙКЛМНОПРСТУФХ", CELL_BLINK);
	for (int tick = 0; tick < 200; tick++) {
		station->frame.blink_hidden ^= true;
		writes = station_show(station).writes;
	}
	ck_assert_uint_le(writes, 16 + 5);
	station_close(station);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("tiles", &tests);
	int all = ARRAY_SIZE(setups), upright = all - 1;

	tcase_add_loop_test(tests, pieces_that_come_back_cost_a_third, 0, all);
	tcase_add_loop_test(tests, scrolling_costs_only_their_removal, 0, all);
	tcase_add_loop_test(tests, idle_tiles_do_not_keep_text_from_scrolling, 0, all);
	tcase_add_loop_test(tests, no_run_of_pictures_costs_more_than_two_percent, 0, all);
	tcase_add_loop_test(tests, what_the_grid_takes_back_is_repaid, 0, all);
	tcase_add_loop_test(tests, a_cell_that_does_not_change_never_flickers, 0,
			    ARRAY_SIZE(watched_setups));
	tcase_add_loop_test(tests, they_give_way_to_text_and_the_cursor, 0, upright);
	tcase_add_loop_test(tests, they_give_way_to_mix_and_to_attributes, 0, all);
	tcase_add_loop_test(tests, they_give_way_to_glyphs_when_every_slot_is_on_show, 0, all);
	return suite;
}
