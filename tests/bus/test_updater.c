/* The panel thread's decisions, without the thread and on a clock that the test moves. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/array.h"
#include "daemon/panel/updater.h"
#include "tests/bus/desk.h"
#include "tests/support/suite.h"

#define REFRESH_S 60

struct subject {
	struct updater updater;
	struct virtual_clock clock;
	struct random random;
	struct frame frame;
	FILE *log;
	int real_stderr;
};

static void begin(struct subject *subject, const struct display_config *config, int refresh_s)
{
	struct reason reason;

	subject->random.state = 1;
	subject->log = tmpfile();
	subject->real_stderr = dup(STDERR_FILENO);
	dup2(fileno(subject->log), STDERR_FILENO);
	virtual_clock_init(&subject->clock);
	ck_assert_int_eq(updater_open(&subject->updater, config, refresh_s, &subject->clock.clock,
				      (struct heartbeat){ 0 }, &reason),
			 0);
}

static void begin_on_emulator(struct subject *subject, enum setup_id id, int refresh_s)
{
	struct display_config config;

	setup_config(id, BACKEND_SIM, &config);
	begin(subject, &config, refresh_s);
}

static void begin_on_desk(struct subject *subject, struct desk *desk, enum setup_id id)
{
	desk_init(desk, id);
	desk_plug_in(desk);
	begin(subject, &desk->config, 0);
}

static void end(struct subject *subject)
{
	updater_close(&subject->updater);
	dup2(subject->real_stderr, STDERR_FILENO);
	close(subject->real_stderr);
	fclose(subject->log);
}

static int count_in_log(struct subject *subject, const char *text)
{
	char all[8192] = "";
	int count = 0;

	ck_assert_int_ge(pread(fileno(subject->log), all, sizeof(all) - 1, 0), 0);
	for (const char *at = all; (at = strstr(at, text)); at++)
		count++;
	return count;
}

/* Hands over a new frame, and gives the updater one turn to show it. */
static void submit(struct subject *subject, unsigned int flags)
{
	struct updater *updater = &subject->updater;

	setup_noise(&updater->config.module, &subject->random, &subject->frame);
	updater_accept(updater, &subject->frame, updater->number + 1, flags);
	updater_show(updater);
}

/* Lets time pass until the next retry. Returns how much did. */
static int64_t retry(struct subject *subject)
{
	int64_t wait_ns = updater_due_ns(&subject->updater) - subject->clock.now_ns;

	ck_assert(!updater_show(&subject->updater));
	subject->clock.now_ns += wait_ns;
	ck_assert(updater_show(&subject->updater));
	return wait_ns;
}

static int finish_healing(struct subject *subject)
{
	int steps = 0;

	while (updater_heal(&subject->updater))
		steps++;
	return steps;
}

static bool emulator_shows_frame(struct subject *subject)
{
	struct sim_glass glass;

	sim_look(bus_sim(subject->updater.bus), false, &glass);
	return bitmap_equal(&glass.dots, &subject->frame.graphics);
}

START_TEST(nothing_is_due_or_sent_before_the_first_frame)
{
	struct subject subject;

	begin_on_emulator(&subject, SETUP_ST_8BIT, REFRESH_S);
	ck_assert_int_eq(updater_due_ns(&subject.updater), UPDATER_NEVER);
	ck_assert(!updater_show(&subject.updater) && !updater_heal(&subject.updater));
	ck_assert_uint_eq(bus_writes(subject.updater.bus), 0);
	end(&subject);
}
END_TEST

START_TEST(showing_healing_and_reading_cause_no_error_and_leave_nothing_due)
{
	struct subject subject;
	const struct panel_status *status = &subject.updater.status;

	begin_on_emulator(&subject, _i, 0);
	submit(&subject, 0);
	submit(&subject, PANEL_HEAL | PANEL_READ_GLASS);
	ck_assert(bitmap_equal(&subject.updater.glass, &subject.frame.graphics));
	ck_assert(status->shown == 2 && status->healed == 0);
	ck_assert_int_gt(finish_healing(&subject), 1);

	ck_assert(status->healed == 2 && status->heals == 1 && status->flushes == 2);
	ck_assert_uint_eq(status->bus_writes, bus_writes(subject.updater.bus));
	ck_assert_uint_eq(status->bus_errors, 0);
	ck_assert_int_eq(updater_due_ns(&subject.updater), UPDATER_NEVER);
	ck_assert_int_eq(count_in_log(&subject, "\n"), 0);
	end(&subject);
}
END_TEST

START_TEST(only_a_frame_that_writes_is_a_flush_and_saves_writes)
{
	static const unsigned int errands[] = { 0, PANEL_READ_GLASS, PANEL_HEAL };
	struct subject subject;
	struct updater *updater = &subject.updater;
	uint64_t writes;

	begin_on_emulator(&subject, _i, 0);
	submit(&subject, 0);
	for (size_t i = 0; i < ARRAY_SIZE(errands); i++) {
		updater_accept(updater, &subject.frame, updater->number + 1, errands[i]);
		updater_show(updater);
		finish_healing(&subject);
	}
	ck_assert(updater->status.flushes == 1 && updater->status.writes_saved == 0);

	writes = updater->status.bus_writes;
	subject.frame.graphics.rows[0][0] ^= 1;
	updater_accept(updater, &subject.frame, updater->number + 1, 0);
	updater_show(updater);
	ck_assert_uint_eq(updater->status.flushes, 2);
	ck_assert_uint_eq(updater->status.writes_saved + updater->status.bus_writes - writes,
			  display_repaint_writes(updater->display));
	end(&subject);
}
END_TEST

START_TEST(healing_comes_round_and_repairs_a_surge)
{
	struct subject subject;

	begin_on_emulator(&subject, SETUP_T, REFRESH_S);
	submit(&subject, 0);
	for (int pass = 1; pass <= 3; pass++) {
		sim_scramble(bus_sim(subject.updater.bus), pass);
		ck_assert_int_eq(updater_due_ns(&subject.updater), pass * REFRESH_S * NS_PER_S);
		ck_assert_int_eq(finish_healing(&subject), 0);
		subject.clock.now_ns += REFRESH_S * NS_PER_S;
		finish_healing(&subject);
		ck_assert(emulator_shows_frame(&subject));
		ck_assert_uint_eq(subject.updater.status.heals, pass);
	}
	end(&subject);
}
END_TEST

START_TEST(a_request_in_the_middle_of_a_pass_gets_a_whole_one)
{
	struct subject subject;

	begin_on_emulator(&subject, SETUP_ST_8BIT, 0);
	submit(&subject, PANEL_HEAL);
	updater_heal(&subject.updater);
	submit(&subject, PANEL_HEAL);
	while (subject.updater.status.heals == 0)
		ck_assert(updater_heal(&subject.updater));
	ck_assert_uint_eq(subject.updater.status.healed, 1);
	finish_healing(&subject);
	ck_assert_uint_eq(subject.updater.status.healed, 2);
	end(&subject);
}
END_TEST

START_TEST(the_emulators_complaints_are_counted_and_logged_once)
{
	struct display_config config;
	struct subject subject;

	setup_config(SETUP_ST_8BIT, BACKEND_SIM, &config);
	config.wiring.byte_us = 20;
	begin(&subject, &config, 0);
	for (int i = 0; i < 3; i++)
		submit(&subject, 0);
	ck_assert_uint_gt(subject.updater.status.bus_errors, 0);
	ck_assert_int_eq(count_in_log(&subject, "the emulator saw"), 1);
	end(&subject);
}
END_TEST

START_TEST(retries_back_off_and_the_newest_frame_returns)
{
	static const int waits_ms[] = { 100, 200, 400, 800, 1600, 3200, 5000, 5000 };
	struct subject subject;
	const struct panel_status *status = &subject.updater.status;
	struct desk desk;

	begin_on_desk(&subject, &desk, SETUP_ST_8BIT);
	submit(&subject, 0);
	desk_set(&desk, BOARD_FAIL, 1000);
	submit(&subject, 0);
	for (int i = 0; i < 8; i++)
		ck_assert_int_eq(retry(&subject), waits_ms[i] * NS_PER_MS);
	submit(&subject, 0);
	ck_assert(status->shown == 1 && status->failed == 3 && status->bus_errors == 9);
	ck_assert_ptr_nonnull(strstr(status->fault.text, "Input/output error"));

	desk_set(&desk, BOARD_FAIL, 0);
	retry(&subject);
	ck_assert(desk_shows(&desk, &subject.frame));
	ck_assert(status->shown == 3 && !status->fault.text[0]);
	ck_assert_int_eq(count_in_log(&subject, "\n"), 2);

	desk_set(&desk, BOARD_FAIL, 1);
	submit(&subject, 0);
	ck_assert_int_eq(retry(&subject), 100 * NS_PER_MS);
	end(&subject);
	desk_free(&desk);
}
END_TEST

START_TEST(a_request_for_healing_cuts_the_back_off_short)
{
	struct subject subject;
	struct desk desk;

	begin_on_desk(&subject, &desk, SETUP_T);
	desk_set(&desk, BOARD_FAIL, 1);
	submit(&subject, 0);
	submit(&subject, PANEL_HEAL);
	ck_assert(subject.updater.status.failed == 1 && subject.updater.status.shown == 2);
	end(&subject);
	desk_free(&desk);
}
END_TEST

START_TEST(a_fault_while_healing_leads_to_a_repaint)
{
	struct subject subject;
	const struct panel_status *status = &subject.updater.status;
	struct desk desk;

	begin_on_desk(&subject, &desk, SETUP_T);
	submit(&subject, PANEL_HEAL);
	desk_set(&desk, BOARD_SPARE, 100);
	desk_set(&desk, BOARD_FAIL, 1);
	finish_healing(&subject);
	ck_assert(status->fault.text[0] && status->failed == 1 && status->healed == 0);
	ck_assert(desk_is_parked(&desk));
	retry(&subject);
	ck_assert(!status->fault.text[0] && desk_shows(&desk, &subject.frame));
	end(&subject);
	desk_free(&desk);
}
END_TEST

START_TEST(a_fault_that_comes_and_goes_does_not_flood_the_log)
{
	struct subject subject;
	struct desk desk;

	desk_init(&desk, SETUP_T);
	desk_plug_in(&desk);
	desk.config.wiring.byte_us = 5;
	begin(&subject, &desk.config, 0);
	for (int i = 0; i < 12; i++) {
		desk_set(&desk, BOARD_FAIL, 1);
		submit(&subject, 0);
		retry(&subject);
	}
	/* 24 changes; a slow run may see the minute turn. */
	ck_assert_int_le(count_in_log(&subject, "\n"), 14);
	end(&subject);
	desk_free(&desk);
}
END_TEST

START_TEST(a_late_chip_is_waited_for_and_so_is_one_that_goes)
{
	struct subject subject;
	const struct panel_status *status = &subject.updater.status;
	struct desk desk;

	desk_init(&desk, _i ? SETUP_SPI_TIED : SETUP_ST_8BIT);
	begin(&subject, &desk.config, 0);
	retry(&subject);
	ck_assert_ptr_nonnull(strstr(status->fault.text, "there is no"));
	desk_plug_in(&desk);
	retry(&subject);
	ck_assert(!status->fault.text[0] && status->bus_writes == 0);

	submit(&subject, 0);
	desk_set(&desk, BOARD_UNPLUGGED, 1);
	submit(&subject, 0);
	ck_assert_ptr_nonnull(strstr(status->fault.text, "has gone"));
	ck_assert_ptr_null(subject.updater.bus);
	retry(&subject);
	desk_set(&desk, BOARD_UNPLUGGED, 0);
	retry(&subject);
	ck_assert(status->shown == 2 && desk_shows(&desk, &subject.frame));
	end(&subject);
	desk_free(&desk);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("updater", &tests);

	tcase_add_test(tests, nothing_is_due_or_sent_before_the_first_frame);
	tcase_add_loop_test(tests, showing_healing_and_reading_cause_no_error_and_leave_nothing_due,
			    0, SETUP_COUNT);
	tcase_add_loop_test(tests, only_a_frame_that_writes_is_a_flush_and_saves_writes, 0,
			    SETUP_COUNT);
	tcase_add_test(tests, healing_comes_round_and_repairs_a_surge);
	tcase_add_test(tests, a_request_in_the_middle_of_a_pass_gets_a_whole_one);
	tcase_add_test(tests, the_emulators_complaints_are_counted_and_logged_once);
	tcase_add_test(tests, retries_back_off_and_the_newest_frame_returns);
	tcase_add_test(tests, a_request_for_healing_cuts_the_back_off_short);
	tcase_add_test(tests, a_fault_while_healing_leads_to_a_repaint);
	tcase_add_test(tests, a_fault_that_comes_and_goes_does_not_flood_the_log);
	tcase_add_loop_test(tests, a_late_chip_is_waited_for_and_so_is_one_that_goes, 0, 2);
	return suite;
}
