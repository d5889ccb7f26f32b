/* The in-place planners against a search through every sequence of operations. */
#include <limits.h>
#include <stdlib.h>

#include "backends/st7920/chip.h"
#include "backends/t6963c/sweep.h"
#include "common/array.h"
#include "tests/support/suite.h"

#define FAR (INT_MAX / 2)

static const struct costs weights[] = { { 1, 1 }, { 2, 3 }, { 1, 3 }, { 10, 150 } };

static bool lower(int *cost, int offer)
{
	if (offer >= *cost)
		return false;
	*cost = offer;
	return true;
}

/* What is left to pay, by where the address counter is. Past the last word it is nowhere. */
struct row_costs {
	int at[ST7920_WORDS + 1];
};

/* dirty has a bit for each wrong word. Every smaller set must have been solved. */
static void solve_row(struct row_costs *left, int dirty, struct costs costs, enum st7920_ram ram)
{
	int *at = left[dirty].at, address = (ram == ST7920_GDRAM ? 2 : 1) * costs.command;
	bool changed = dirty;

	for (int word = 0; word <= ST7920_WORDS; word++)
		at[word] = dirty ? FAR : 0;
	while (changed) {
		changed = false;
		for (int word = ST7920_WORDS - 1; word >= 0; word--) {
			int next = ram == ST7920_GDRAM ? (word + 1) % ST7920_WORDS : word + 1;

			changed |= lower(&at[word],
					 2 * costs.data + left[dirty & ~(1 << word)].at[next]);
			changed |= lower(&at[ST7920_WORDS], address + at[word]);
			changed |= lower(&at[word], at[ST7920_WORDS]);
		}
	}
}

static void check_every_row(struct costs costs, enum st7920_ram ram)
{
	struct st7920_chip chip = { .words = ST7920_WORDS, .extended = ram == ST7920_GDRAM };
	uint16_t *held = ram == ST7920_GDRAM ? chip.gdram[0] : chip.ddram[0];
	struct row_costs *left = calloc(1 << ST7920_WORDS, sizeof(*left));

	for (int dirty = 0; dirty < 1 << ST7920_WORDS; dirty++) {
		struct plan plan = { .costs = costs };
		uint16_t wanted[ST7920_WORDS];

		for (int word = 0; word < ST7920_WORDS; word++)
			wanted[word] = held[word] ^ (dirty >> word & 1);
		solve_row(left, dirty, costs, ram);
		st7920_update_row(&chip, &plan, ram, 0, wanted);
		if (plan.cost != left[dirty].at[ST7920_WORDS] ||
		    memcmp(held, wanted, sizeof(wanted)) != 0)
			ck_abort_msg("words %04x cost %d; the least is %d", dirty, plan.cost,
				     left[dirty].at[ST7920_WORDS]);
	}
	free(left);
}

START_TEST(st7920_graphic_rows_cost_the_least_possible)
{
	check_every_row(weights[_i], ST7920_GDRAM);
}
END_TEST

START_TEST(st7920_text_lines_cost_the_least_possible)
{
	check_every_row(weights[_i], ST7920_DDRAM);
}
END_TEST

#define BYTES 9
#define PATTERNS 19683 /* 3 to the power BYTES: each byte has 0, 1 or 2 wrong bits. */
#define START 0x100

/* What is left to pay, by where the pointer is. Past the last byte it is of no use. */
struct ram_costs {
	int manual[BYTES + 1], automatic[BYTES + 1];
};

static bool relax_ram(struct ram_costs *left, int pattern, struct costs costs)
{
	struct ram_costs *now = &left[pattern];
	bool changed = false;

	for (int at = 0, unit = 1; at < BYTES; at++, unit *= 3) {
		int wrong_bits = pattern / unit % 3, single = costs.data + costs.command;
		const struct ram_costs *written = &left[pattern - wrong_bits * unit];

		changed |= lower(&now->automatic[at], costs.data + written->automatic[at + 1]);
		changed |= lower(&now->manual[at], single + written->manual[at + 1]);
		changed |= lower(&now->manual[at], single + written->manual[at]);
		if (wrong_bits)
			changed |= lower(&now->manual[at],
					 costs.command + left[pattern - unit].manual[at]);
		changed |= lower(&now->manual[BYTES], costs.data + single + now->manual[at]);
	}
	for (int at = 0; at <= BYTES; at++) {
		changed |= lower(&now->manual[at], now->manual[BYTES]);
		changed |= lower(&now->manual[at], costs.command + now->automatic[at]);
		changed |= lower(&now->automatic[at], costs.command + now->manual[at]);
	}
	return changed;
}

static void solve_ram(struct ram_costs *left, int pattern, struct costs costs)
{
	for (int at = 0; at <= BYTES; at++) {
		left[pattern].manual[at] = pattern ? FAR : 0;
		left[pattern].automatic[at] = FAR;
	}
	while (relax_ram(left, pattern, costs))
		continue;
}

static void check_sweep(struct t6963c_chip *chip, struct costs costs, int pattern, int pointer,
			int least)
{
	static const uint8_t wrong_bits[] = { 0x00, 0x10, 0x21 };
	uint8_t wanted[BYTES];
	struct t6963c_stretch stretch = { START, BYTES, wanted };
	struct plan plan = { .costs = costs };
	int quoted;

	for (int at = 0, rest = pattern; at < BYTES; at++, rest /= 3)
		wanted[at] = chip->ram[START + at] ^ wrong_bits[rest % 3];
	chip->pointer = pointer < BYTES ? START + pointer : T6963C_POINTER_UNKNOWN;
	quoted = t6963c_sweep_cost(chip, costs, stretch);
	t6963c_sweep(chip, &plan, stretch);
	if (plan.cost != least || quoted != least || memcmp(&chip->ram[START], wanted, BYTES) != 0)
		ck_abort_msg("pattern %d from byte %d costs %d, quoted as %d; the least is %d",
			     pattern, pointer, plan.cost, quoted, least);
}

START_TEST(t6963c_ram_costs_the_least_possible_from_any_pointer)
{
	struct ram_costs *left = calloc(PATTERNS, sizeof(*left));
	struct t6963c_chip chip = { .ram_size = T6963C_MAX_RAM };

	for (int pattern = 0; pattern < PATTERNS; pattern++) {
		solve_ram(left, pattern, weights[_i]);
		for (int pointer = 0; pointer <= BYTES; pointer++)
			check_sweep(&chip, weights[_i], pattern, pointer,
				    left[pattern].manual[pointer]);
	}
	free(left);
}
END_TEST

/* Too wide for the search: a gap is crossed while that is quicker than three commands. */
START_TEST(t6963c_crosses_long_gaps_when_commands_are_slow)
{
	struct t6963c_chip chip = { .ram_size = T6963C_MAX_RAM, .pointer = T6963C_POINTER_UNKNOWN };
	struct costs costs = { 1, 15 };
	int overhead = 2 + 3 * costs.command;

	for (int gap = 1; gap < 100; gap++) {
		uint8_t wanted[128] = { 0 };

		memset(wanted, 0xff, 4);
		memset(wanted + 4 + gap, 0xff, 4);
		ck_assert_int_eq(t6963c_sweep_cost(&chip, costs,
						   (struct t6963c_stretch){ START, 128, wanted }),
				 overhead + 8 + (gap < overhead ? gap : overhead));
	}
}
END_TEST

START_TEST(commands_weigh_their_wait_unless_status_is_polled)
{
	struct wiring wiring = { .byte_us = 10, .command_us = 150 };
	struct costs costs = plan_start(&wiring, NULL).costs;

	ck_assert_int_eq(costs.command, 15 * costs.data);
	wiring.read = true;
	costs = plan_start(&wiring, NULL).costs;
	ck_assert_int_eq(costs.command, costs.data);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("optimum", &tests);
	int count = ARRAY_SIZE(weights);

	tcase_add_loop_test(tests, st7920_graphic_rows_cost_the_least_possible, 0, count);
	tcase_add_loop_test(tests, st7920_text_lines_cost_the_least_possible, 0, count);
	tcase_add_loop_test(tests, t6963c_ram_costs_the_least_possible_from_any_pointer, 0, count);
	tcase_add_test(tests, t6963c_crosses_long_gaps_when_commands_are_slow);
	tcase_add_test(tests, commands_weigh_their_wait_unless_status_is_polled);
	return suite;
}
