#include <signal.h>
#include <sys/prctl.h>
#include <sys/time.h>

#include "backends/clock.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"

START_TEST(virtual_time_jumps_to_the_deadline_and_never_back)
{
	struct virtual_clock virtual;
	struct clock *clock = &virtual.clock;

	virtual_clock_init(&virtual);
	clock->wait_until(clock, 3600 * NS_PER_S);
	clock->wait_until(clock, 1);
	ck_assert_int_eq(clock->now_ns(clock), 3600 * NS_PER_S);
}
END_TEST

static void ignore(int signal)
{
	(void)signal;
}

START_TEST(a_real_wait_is_never_early_even_under_signals)
{
	struct itimerval often = { { 0, 700 }, { 0, 700 } }, never = { 0 };
	struct sigaction action = { .sa_handler = ignore };
	struct random random = { 1 };
	struct real_clock real;

	real_clock_init(&real);
	real_clock_sharpen_thread();
	sigaction(SIGALRM, &action, NULL);
	setitimer(ITIMER_REAL, &often, NULL);
	for (int i = 0; i < 300; i++) {
		int64_t deadline_ns =
			real_clock_now_ns() + (INT64_C(1) << random_between(&random, 6, 21));

		real.clock.wait_until(&real.clock, deadline_ns);
		ck_assert_int_ge(real_clock_now_ns(), deadline_ns);
	}
	setitimer(ITIMER_REAL, &never, NULL);
}
END_TEST

/* The kernel's slack makes every wake-up late, as a busy machine does. */
START_TEST(late_wake_ups_never_turn_an_st7920s_wait_into_spinning)
{
	const int64_t wait_ns = 85 * NS_PER_US;
	struct real_clock real;

	real_clock_init(&real);
	prctl(PR_SET_TIMERSLACK, 100000UL, 0UL, 0UL, 0UL);
	for (int i = 0; i < 200; i++) {
		real.clock.wait_until(&real.clock, real_clock_now_ns() + wait_ns);
		ck_assert_int_lt(real.margin_ns, wait_ns / 2);
	}
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("clock", &tests);

	tcase_add_test(tests, virtual_time_jumps_to_the_deadline_and_never_back);
	tcase_add_test(tests, a_real_wait_is_never_early_even_under_signals);
	tcase_add_test(tests, late_wake_ups_never_turn_an_st7920s_wait_into_spinning);
	return suite;
}
