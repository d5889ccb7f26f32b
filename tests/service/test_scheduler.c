#include <string.h>

#include "daemon/service/scheduler.h"
#include "tests/support/suite.h"

struct theatre {
	struct event_base *base;
	struct scheduler *scheduler;
	int64_t now_us, cpu_us;
	char order[256]; /* The name of each task that did a piece of work. */
};

struct actor {
	struct task task;
	struct theatre *theatre;
	char name;
	int pieces, piece_us, preempted_us;
	int pieces_a_lock; /* 0 if it needs no lock. */
};

static int64_t read_stopwatch(void *theatre)
{
	return ((struct theatre *)theatre)->now_us;
}

static int64_t read_cpu(void *theatre)
{
	return ((struct theatre *)theatre)->cpu_us;
}

static enum task_state act(struct task *task, int64_t deadline_us)
{
	struct actor *actor = (struct actor *)task;
	struct theatre *theatre = actor->theatre;

	(void)deadline_us;
	if (actor->pieces_a_lock && !scheduler_lock(theatre->scheduler, task, LOCK_SCENE))
		return TASK_NEEDS_LOCK;
	theatre->order[strlen(theatre->order)] = actor->name;
	theatre->cpu_us += actor->piece_us;
	theatre->now_us += actor->piece_us + actor->preempted_us;
	actor->pieces--;
	if (actor->pieces_a_lock && actor->pieces % actor->pieces_a_lock == 0)
		scheduler_unlock(theatre->scheduler, task, LOCK_SCENE);
	return actor->pieces ? TASK_READY : TASK_IDLE;
}

static void open_theatre(struct theatre *theatre)
{
	*theatre = (struct theatre){ .base = event_base_new() };
	theatre->scheduler = scheduler_new(theatre->base,
					   (struct stopwatch){ read_stopwatch, read_cpu, theatre });
}

static void enter(struct theatre *theatre, struct actor *actor)
{
	actor->task.run = act;
	actor->theatre = theatre;
	scheduler_wake(theatre->scheduler, &actor->task);
}

static void play(struct theatre *theatre, size_t pieces)
{
	pieces += strlen(theatre->order);
	while (strlen(theatre->order) < pieces)
		ck_assert_int_eq(event_base_loop(theatre->base, EVLOOP_ONCE), 0);
}

static void close_theatre(struct theatre *theatre)
{
	scheduler_free(theatre->scheduler);
	event_base_free(theatre->base);
}

START_TEST(the_busy_get_equal_time_and_not_equal_turns)
{
	struct theatre theatre;

	open_theatre(&theatre);
	enter(&theatre, &(struct actor){ .name = 'a', .pieces = 99, .piece_us = 3000 });
	enter(&theatre, &(struct actor){ .name = 'b', .pieces = 99, .piece_us = 1000 });
	play(&theatre, 12);
	ck_assert_str_eq(theatre.order, "abbbabbbabbb");
	close_theatre(&theatre);
}
END_TEST

START_TEST(being_preempted_costs_no_turns)
{
	struct theatre theatre;

	open_theatre(&theatre);
	enter(&theatre,
	      &(struct actor){ .name = 'a', .pieces = 99, .piece_us = 1000, .preempted_us = 9000 });
	enter(&theatre, &(struct actor){ .name = 'b', .pieces = 99, .piece_us = 1000 });
	play(&theatre, 6);
	ck_assert_str_eq(theatre.order, "ababab");
	close_theatre(&theatre);
}
END_TEST

START_TEST(a_client_that_asks_little_goes_first_every_time)
{
	struct actor busy[9], light = { .name = 'L', .piece_us = 10 };
	struct theatre theatre;

	open_theatre(&theatre);
	for (int i = 0; i < 9; i++) {
		busy[i] = (struct actor){ .name = '1' + i, .pieces = 99, .piece_us = 1000 };
		enter(&theatre, &busy[i]);
	}
	play(&theatre, 9);
	for (int round = 0; round < 5; round++) {
		light.pieces = 1;
		play(&theatre, 1);
		enter(&theatre, &light);
		play(&theatre, 2);
	}
	ck_assert_str_eq(theatre.order, "123456789"
					"1L23L45L67L89L1");
	close_theatre(&theatre);
}
END_TEST

START_TEST(a_stream_of_newcomers_does_not_starve_the_busy)
{
	struct actor newcomers[20], busy = { .name = 'B', .pieces = 99, .piece_us = 1000 };
	struct theatre theatre;
	int turns = 0;

	open_theatre(&theatre);
	enter(&theatre, &busy);
	for (int i = 0; i < 20; i++) {
		newcomers[i] = (struct actor){ .name = 'n', .pieces = 1, .piece_us = 1000 };
		enter(&theatre, &newcomers[i]);
		while (newcomers[i].pieces)
			play(&theatre, 1);
	}
	for (const char *name = theatre.order; *name; name++)
		turns += *name == 'B';
	ck_assert_int_ge(turns, 15);
	close_theatre(&theatre);
}
END_TEST

START_TEST(whoever_made_others_wait_for_the_lock_then_waits_as_long)
{
	struct theatre theatre;

	open_theatre(&theatre);
	enter(&theatre,
	      &(struct actor){ .name = 'a', .pieces = 6, .piece_us = 1000, .pieces_a_lock = 3 });
	enter(&theatre,
	      &(struct actor){ .name = 'b', .pieces = 6, .piece_us = 1000, .pieces_a_lock = 1 });
	enter(&theatre, &(struct actor){ .name = 'q', .pieces = 1, .piece_us = 1000 });
	play(&theatre, 13);
	ck_assert_str_eq(theatre.order, "aqaabbbbbaaab");
	close_theatre(&theatre);
}
END_TEST

START_TEST(the_loop_gets_several_passes_after_a_long_piece)
{
	struct theatre theatre;

	open_theatre(&theatre);
	enter(&theatre, &(struct actor){ .name = 'a', .pieces = 2, .piece_us = 40000 });
	play(&theatre, 1);
	for (int pass = 0; pass < 3; pass++)
		event_base_loop(theatre.base, EVLOOP_ONCE);
	ck_assert_str_eq(theatre.order, "a");
	theatre.now_us += 5000;
	play(&theatre, 1);
	close_theatre(&theatre);
}
END_TEST

START_TEST(a_cancelled_task_gives_up_the_lock)
{
	struct actor holder = { .name = 'a', .pieces = 9, .piece_us = 1000, .pieces_a_lock = 9 };
	struct theatre theatre;

	open_theatre(&theatre);
	enter(&theatre, &holder);
	enter(&theatre,
	      &(struct actor){ .name = 'b', .pieces = 1, .piece_us = 1000, .pieces_a_lock = 1 });
	play(&theatre, 3);
	scheduler_cancel(theatre.scheduler, &holder.task);
	play(&theatre, 1);
	ck_assert_str_eq(theatre.order, "aaab");
	close_theatre(&theatre);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("scheduler", &tests);

	tcase_add_test(tests, the_busy_get_equal_time_and_not_equal_turns);
	tcase_add_test(tests, being_preempted_costs_no_turns);
	tcase_add_test(tests, a_client_that_asks_little_goes_first_every_time);
	tcase_add_test(tests, a_stream_of_newcomers_does_not_starve_the_busy);
	tcase_add_test(tests, whoever_made_others_wait_for_the_lock_then_waits_as_long);
	tcase_add_test(tests, the_loop_gets_several_passes_after_a_long_piece);
	tcase_add_test(tests, a_cancelled_task_gives_up_the_lock);
	return suite;
}
