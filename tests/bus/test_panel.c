/* The panel thread and its mailbox. The stand-in board can hold it still in the middle of a call.
 */
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <unistd.h>

#include "daemon/panel/panel.h"
#include "tests/bus/desk.h"
#include "tests/support/suite.h"

/* Moves the test's own thread into the future. NOLINTNEXTLINE(*-non-const-global-variables) */
static _Thread_local int64_t skipped_ns;

/* NOLINTBEGIN(bugprone-reserved-identifier): the names that the linker's --wrap gives. */
int64_t __real_real_clock_now_ns(void);
int64_t __wrap_real_clock_now_ns(void);

int64_t __wrap_real_clock_now_ns(void)
{
	return __real_real_clock_now_ns() + skipped_ns;
}
/* NOLINTEND(bugprone-reserved-identifier) */

struct subject {
	struct desk desk;
	struct panel *panel;
	struct panel_status status;
	struct random random;
	struct frame frame;
};

static void begin(struct subject *subject, int refresh_s)
{
	struct reason reason;

	*subject = (struct subject){ 0 };
	desk_init(&subject->desk, SETUP_ST_8BIT);
	desk_plug_in(&subject->desk);
	ck_assert_int_eq(panel_start(&subject->panel, &subject->desk.config, refresh_s, &reason),
			 0);
}

static void end(struct subject *subject)
{
	panel_stop(subject->panel);
	desk_free(&subject->desk);
}

static uint64_t submit(struct subject *subject, unsigned int flags)
{
	setup_noise(&subject->desk.config.module, &subject->random, &subject->frame);
	return panel_submit(subject->panel, &subject->frame, flags);
}

static bool has_news(struct subject *subject, int timeout_ms)
{
	struct pollfd watch = { .fd = panel_fd(subject->panel), .events = POLLIN };

	return poll(&watch, 1, timeout_ms) == 1;
}

/* counter is a member of the subject's status. */
static void await(struct subject *subject, const uint64_t *counter, uint64_t value)
{
	while (*counter < value) {
		ck_assert(has_news(subject, -1));
		panel_status(subject->panel, &subject->status);
	}
}

/* Leaves the thread inside a call to the kernel, with a frame in hand. */
static void catch_in_flush(struct subject *subject)
{
	desk_set(&subject->desk, BOARD_HANG, 1);
	submit(subject, 0);
	while (*board_knob(subject->desk.board, BOARD_HANG) != 2)
		usleep(1000);
}

START_TEST(only_the_newest_frame_is_shown_and_skipped_wishes_survive)
{
	struct subject subject;
	uint64_t last = 0;

	begin(&subject, 0);
	catch_in_flush(&subject);
	for (int i = 0; i < 100; i++)
		last = submit(&subject, i == 3 ? PANEL_HEAL : 0);
	ck_assert(!has_news(&subject, 0));
	desk_set(&subject.desk, BOARD_HANG, 0);

	await(&subject, &subject.status.healed, last);
	ck_assert(last == 101 && subject.status.shown == last);
	ck_assert(subject.status.flushes == 2 && subject.status.heals == 1);
	ck_assert_uint_gt(subject.status.cpu_ns, 0);
	ck_assert(desk_shows(&subject.desk, &subject.frame));
	end(&subject);
}
END_TEST

START_TEST(frames_and_healing_take_turns)
{
	struct subject subject;

	begin(&subject, 0);
	await(&subject, &subject.status.shown, submit(&subject, 0));
	desk_set(&subject.desk, BOARD_HANG, 1);
	panel_submit(subject.panel, &subject.frame, PANEL_HEAL);
	while (*board_knob(subject.desk.board, BOARD_HANG) != 2)
		usleep(1000);

	/* The pass is in its first step. This frame must not wait for its end... */
	submit(&subject, 0);
	desk_set(&subject.desk, BOARD_HANG, 0);
	/* ...nor the pass for the end of the frames. */
	while (subject.status.heals == 0) {
		submit(&subject, 0);
		has_news(&subject, 1);
		panel_status(subject.panel, &subject.status);
	}
	ck_assert_uint_ge(subject.status.shown, 3);
	end(&subject);
}
END_TEST

START_TEST(healing_wakes_the_thread_by_itself)
{
	struct subject subject;

	begin(&subject, 1);
	submit(&subject, 0);
	await(&subject, &subject.status.heals, 1);
	ck_assert(desk_shows(&subject.desk, &subject.frame));
	end(&subject);
}
END_TEST

START_TEST(a_fault_is_told_and_so_is_the_repaint)
{
	struct subject subject;

	begin(&subject, 0);
	desk_set(&subject.desk, BOARD_FAIL, 1000);
	await(&subject, &subject.status.failed, submit(&subject, 0));
	await(&subject, &subject.status.failed, submit(&subject, 0));
	ck_assert(subject.status.shown == 0 && subject.status.fault.text[0]);
	desk_set(&subject.desk, BOARD_FAIL, 0);
	await(&subject, &subject.status.shown, 2);
	ck_assert(!subject.status.fault.text[0] && desk_shows(&subject.desk, &subject.frame));
	end(&subject);
}
END_TEST

START_TEST(stopping_shows_the_last_frame_and_parks_the_pins)
{
	struct subject subject;

	begin(&subject, 0);
	catch_in_flush(&subject);
	submit(&subject, 0);
	desk_set(&subject.desk, BOARD_HANG, 0);
	panel_stop(subject.panel);
	ck_assert(desk_shows(&subject.desk, &subject.frame));
	ck_assert(desk_is_parked(&subject.desk));
	desk_free(&subject.desk);
}
END_TEST

START_TEST(only_work_that_never_ends_is_stuck)
{
	struct subject subject;

	begin(&subject, 0);
	catch_in_flush(&subject);
	skipped_ns = 3600 * NS_PER_S;
	ck_assert(panel_is_stuck(subject.panel));

	/* However long it then sits idle. */
	desk_set(&subject.desk, BOARD_HANG, 0);
	await(&subject, &subject.status.shown, 1);
	while (panel_is_stuck(subject.panel))
		usleep(1000);
	skipped_ns = 0;
	end(&subject);
}
END_TEST

START_TEST(slow_work_is_not_stuck_however_long_it_takes)
{
	struct subject subject;

	begin(&subject, 0);
	catch_in_flush(&subject);
	desk_set(&subject.desk, BOARD_CALL_US, 50000);
	desk_set(&subject.desk, BOARD_HANG, 0);
	/* Each round looks from a moment by which only a new sign of life can have excused it. */
	for (int round = 0; round < 2; round++) {
		int64_t moment_ns = __real_real_clock_now_ns() + PANEL_STUCK_NS + 10 * NS_PER_MS;

		do {
			usleep(1000);
			skipped_ns = moment_ns - __real_real_clock_now_ns();
		} while (panel_is_stuck(subject.panel));
	}
	ck_assert(!has_news(&subject, 0));
	skipped_ns = 0;
	desk_set(&subject.desk, BOARD_CALL_US, 0);
	end(&subject);
}
END_TEST

START_TEST(the_thread_takes_no_signals)
{
	struct subject subject;
	sigset_t term;
	int taken;

	begin(&subject, 0);
	sigemptyset(&term);
	sigaddset(&term, SIGTERM);
	pthread_sigmask(SIG_BLOCK, &term, NULL);
	kill(getpid(), SIGTERM); /* A thread that did not block it would end the process. */
	await(&subject, &subject.status.shown, submit(&subject, 0));
	ck_assert(sigwait(&term, &taken) == 0 && taken == SIGTERM);
	pthread_sigmask(SIG_UNBLOCK, &term, NULL);
	end(&subject);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("panel", &tests);

	tcase_add_test(tests, only_the_newest_frame_is_shown_and_skipped_wishes_survive);
	tcase_add_test(tests, frames_and_healing_take_turns);
	tcase_add_test(tests, healing_wakes_the_thread_by_itself);
	tcase_add_test(tests, a_fault_is_told_and_so_is_the_repaint);
	tcase_add_test(tests, stopping_shows_the_last_frame_and_parks_the_pins);
	tcase_add_test(tests, only_work_that_never_ends_is_stuck);
	tcase_add_test(tests, slow_work_is_not_stuck_however_long_it_takes);
	tcase_add_test(tests, the_thread_takes_no_signals);
	return suite;
}
