/* Every single wiring fault, on every bus that can read. It prints how well each bus did. */
#include <stdio.h>

#include "common/array.h"
#include "tests/diagnose/case.h"
#include "tests/support/suite.h"

#define FLOATING_KINDS 3
#define NIBBLE_RULES 3
#define FEW_PINS 3

static const struct layout {
	const char *name;
	const struct controller *controller;
	enum bus_kind bus;
	uint32_t more_pins;
} layouts[] = {
	{ "ST7920, 8 bits", &st7920_controller, BUS_PARALLEL8, 0 },
	{ "ST7920, 8 bits, all pins", &st7920_controller, BUS_PARALLEL8,
	  PIN(RESET) | PIN(DIR) | PIN(BACKLIGHT) },
	{ "ST7920, 4 bits", &st7920_controller, BUS_PARALLEL4, 0 },
	{ "ST7920, 4 bits, all pins", &st7920_controller, BUS_PARALLEL4,
	  PIN(RESET) | PIN(DIR) | PIN(BACKLIGHT) },
	{ "T6963C", &t6963c_controller, BUS_PARALLEL8, PIN(RESET) },
	{ "T6963C, all pins", &t6963c_controller, BUS_PARALLEL8,
	  PIN(RESET) | PIN(DIR) | PIN(CE) | DIAGNOSE_UNTESTABLE },
};

struct tally {
	int found, pinned;
};

/* The seed also picks whatever differs from module to module. */
static struct test_case case_of(const struct layout *layout, unsigned int seed)
{
	struct test_case test = case_new(layout->controller, layout->bus, layout->more_pins);

	test.sim.seed = seed;
	test.sim.floating = seed % FLOATING_KINDS;
	test.sim.nibble_rule = seed / FLOATING_KINDS % NIBBLE_RULES;
	test.scrambled = seed / (FLOATING_KINDS * NIBBLE_RULES) % 2;
	return test;
}

/* The faults that listening cannot tell from sound wiring, or that make any read a clash. */
static bool may_contend(const struct test_case *test)
{
	const struct sim_wiring_fault *fault = &test->sim.wiring_fault;
	uint32_t lines = sim_wires_at_fault(fault);

	if (fault->kind == SIM_LINES_SWAPPED && lines == (PIN(RW) | PIN(RESET)))
		return true;
	if (fault->kind == SIM_LINES_SHORTED && !fault->high && lines & PIN(RD) &&
	    lines & SIGNALS_DATA)
		return test->sim.floating == SIM_FLOATS_HIGH;
	return lines & PIN(DIR);
}

/* An ST7920 whose E never moves may stay silent, whichever line took the place of E. */
static uint32_t must_name(const struct test_case *test, const struct diagnosis *diagnosis)
{
	uint32_t lines = sim_wires_at_fault(&test->sim.wiring_fault) & ~DIAGNOSE_UNTESTABLE;

	if (diagnosis->verdict == VERDICT_SILENT && test->scrambled && lines & PIN(E))
		return lines & ~SIGNALS_DATA;
	return lines;
}

static void try_fault(const struct test_case *test, struct tally *tally)
{
	const struct sim_wiring_fault *fault = &test->sim.wiring_fault;
	struct case_result result;
	const struct diagnosis *diagnosis = &result.diagnosis;
	struct reason what;

	case_diagnose(test, &result);
	reason_set(&what, 0, "%s, seed %u, verdict %d, suspects ", wiring_fault_name(fault).text,
		   test->sim.seed, diagnosis->verdict);
	wiring_append_pins(&what, diagnosis->suspects);
	ck_assert_msg(!result.counts.contentions || may_contend(test), "clash: %s", what.text);
	ck_assert_msg(diagnosis->verdict != VERDICT_TOO_SLOW, "too slow: %s", what.text);
	if (fault->kind == SIM_NO_MODULE) {
		ck_assert_msg(diagnosis->verdict == VERDICT_SILENT, "%s", what.text);
	} else if (diagnosis->verdict == VERDICT_SOUND) {
		ck_assert_msg(sim_wires_at_fault(fault) & DIAGNOSE_UNTESTABLE ||
				      case_shows_picture(test),
			      "called healthy: %s", what.text);
	} else {
		ck_assert_msg(!(must_name(test, diagnosis) & ~diagnosis->suspects), "missed: %s",
			      what.text);
		tally->found++;
		tally->pinned += __builtin_popcount(diagnosis->suspects) <= FEW_PINS;
	}
}

START_TEST(every_single_fault_is_found)
{
	const struct layout *layout = &layouts[_i];
	struct sim_wiring_fault faults[WIRING_FAULTS_MAX];
	size_t count = wiring_faults_list(case_of(layout, 0).config.wiring.wired, faults);
	struct tally tally = { 0 };

	for (unsigned int seed = 0; seed < count * FLOATING_KINDS; seed++) {
		struct test_case test = case_of(layout, seed);

		test.sim.wiring_fault = faults[seed / FLOATING_KINDS];
		try_fault(&test, &tally);
	}
	ck_assert_int_gt(tally.found, 0);
	printf("%s: %zu faults; %.0f%% of those found are on %d pins or fewer\n", layout->name,
	       count, 100.0 * tally.pinned / tally.found, FEW_PINS);
	fflush(stdout);
}
END_TEST

START_TEST(sound_wiring_has_no_suspect)
{
	for (unsigned int seed = 0; seed < 4 * FLOATING_KINDS * NIBBLE_RULES; seed++) {
		struct test_case test = case_of(&layouts[_i], seed);
		struct case_result result;

		case_diagnose(&test, &result);
		ck_assert_msg(result.diagnosis.verdict == VERDICT_SOUND, "seed %u: verdict %d",
			      seed, result.diagnosis.verdict);
		ck_assert_uint_eq(result.diagnosis.suspects, 0);
		ck_assert_uint_eq(result.counts.contentions + result.counts.crossed_contentions, 0);
	}
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("diagnose-faults", &tests);

	tcase_set_timeout(tests, 300);
	tcase_add_loop_test(tests, sound_wiring_has_no_suspect, 0, ARRAY_SIZE(layouts));
	tcase_add_loop_test(tests, every_single_fault_is_found, 0, ARRAY_SIZE(layouts));
	return suite;
}
