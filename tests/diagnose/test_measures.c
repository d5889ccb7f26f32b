/* What a diagnosis finds besides wires, and when it stops. */
#include "common/array.h"
#include "tests/diagnose/case.h"
#include "tests/support/suite.h"

static const struct controller *const controllers[] = { &st7920_controller, &t6963c_controller };

START_TEST(the_fitted_ram_is_found)
{
	for (int kib = 2; kib <= 64; kib *= 2) {
		struct test_case test = case_new(&t6963c_controller, BUS_PARALLEL8, PIN(RESET));
		struct case_result result;

		test.sim.ram_kib = kib;
		test.sim.past_ram = _i;
		case_diagnose(&test, &result);
		ck_assert_int_eq(result.diagnosis.verdict, VERDICT_SOUND);
		ck_assert_int_eq(result.diagnosis.ram_kib, kib);
	}
}
END_TEST

static void assert_measured(struct busy_time time, int busy_ns, int slower_percent)
{
	int busy_us = busy_ns * (100 + slower_percent) / 100 / 1000;

	ck_assert_int_le(time.seen_us, busy_us);
	ck_assert_int_ge(time.seen_us, busy_us - 2 * time.resolution_us - 1);
	ck_assert_int_le(time.resolution_us, 4);
}

START_TEST(a_slower_chip_is_timed_and_its_wires_are_not_blamed)
{
	static const struct {
		const struct controller *controller;
		enum bus_kind bus;
		int data_ns, command_ns;
	} chips[] = {
		{ &st7920_controller, BUS_PARALLEL8, 83000, 83000 },
		{ &st7920_controller, BUS_PARALLEL4, 83000, 83000 },
		{ &t6963c_controller, BUS_PARALLEL8, 4100, 130000 },
	};

	for (int percent = 0; percent <= 600; percent += 150) {
		struct test_case test = case_new(chips[_i].controller, chips[_i].bus, 0);
		struct case_result result;

		test.sim.slower_percent = percent;
		case_diagnose(&test, &result);
		ck_assert_int_eq(result.diagnosis.verdict, VERDICT_SOUND);
		assert_measured(result.diagnosis.data, chips[_i].data_ns, percent);
		assert_measured(result.diagnosis.command, chips[_i].command_ns, percent);
	}
}
END_TEST

START_TEST(the_wrong_fs_level_harms_the_picture_but_no_read)
{
	struct test_case test = case_new(&t6963c_controller, BUS_PARALLEL8, PIN(RESET));
	struct case_result result;

	ck_assert(case_shows_picture(&test));
	test.sim.cell_width = 6;
	ck_assert(!case_shows_picture(&test));
	case_diagnose(&test, &result);
	ck_assert_int_eq(result.diagnosis.verdict, VERDICT_SOUND);
}
END_TEST

START_TEST(a_module_that_answers_a_write_is_left_alone)
{
	static const struct sim_wiring_fault faults[] = {
		{ .kind = SIM_LINE_OPEN, .line = SIGNAL_RW },
		{ .kind = SIM_LINE_STUCK, .line = SIGNAL_RD },
	};
	struct test_case test = case_new(controllers[_i], BUS_PARALLEL8, 0);
	struct case_result result;

	test.sim.wiring_fault = faults[_i];
	case_diagnose(&test, &result);
	ck_assert_int_eq(result.diagnosis.verdict, VERDICT_UNASKED);
	ck_assert_uint_le(result.counts.reads, 1);
	ck_assert_uint_eq(result.writes, 0);
	ck_assert_uint_eq(result.counts.contentions, 0);
}
END_TEST

START_TEST(a_reset_that_never_arrives_is_found_where_it_matters)
{
	struct test_case test = case_new(&t6963c_controller, BUS_PARALLEL8, PIN(RESET));
	struct case_result result;

	test.sim.lacks_power_on_reset = true;
	test.sim.floating = _i;
	case_diagnose(&test, &result);
	ck_assert_int_eq(result.diagnosis.verdict, VERDICT_SOUND);
	test.sim.wiring_fault = (struct sim_wiring_fault){ SIM_LINE_OPEN, .line = SIGNAL_RESET };
	case_diagnose(&test, &result);
	ck_assert(result.diagnosis.suspects & PIN(RESET));
}
END_TEST

START_TEST(the_longest_waits_end_within_a_minute)
{
	struct test_case test = case_new(controllers[_i], BUS_PARALLEL8, PIN(BACKLIGHT));
	struct case_result result;

	test.config.wiring.command_us = WIRING_WAIT_MAX_US;
	test.sim.slower_percent = 100000;
	case_diagnose(&test, &result);
	ck_assert_int_ne(result.diagnosis.verdict, VERDICT_SOUND);
	ck_assert_int_lt(result.took_ns, (DIAGNOSE_LIMIT_S + 5) * NS_PER_S);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("diagnose-measures", &tests);

	tcase_add_loop_test(tests, the_fitted_ram_is_found, 0, SIM_PAST_RAM_EMPTY + 1);
	tcase_add_loop_test(tests, a_slower_chip_is_timed_and_its_wires_are_not_blamed, 0, 3);
	tcase_add_test(tests, the_wrong_fs_level_harms_the_picture_but_no_read);
	tcase_add_loop_test(tests, a_module_that_answers_a_write_is_left_alone, 0,
			    ARRAY_SIZE(controllers));
	tcase_add_loop_test(tests, a_reset_that_never_arrives_is_found_where_it_matters, 0,
			    SIM_FLOATS_HIGH + 1);
	tcase_add_loop_test(tests, the_longest_waits_end_within_a_minute, 0,
			    ARRAY_SIZE(controllers));
	return suite;
}
