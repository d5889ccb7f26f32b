/* All that the service does as time passes. The clock is the test's, so nothing here sleeps. */
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "common/array.h"
#include "daemon/service/presenter.h"
#include "tests/service/workbench.h"
#include "tests/support/suite.h"

#define HOUR_MS INT64_C(3600000)
#define BOX "'name':'w','x':0,'y':0,'w':100,'h':10"

static void expect_events(struct workbench *bench, const char *events)
{
	ck_assert_str_eq(bench->events, events);
	bench->events[0] = '\0';
}

/* These events come after exactly this long, and none before. */
static void expect_after(struct workbench *bench, int64_t ms, const char *events)
{
	bench->events[0] = '\0';
	workbench_wait(bench, ms - 1);
	expect_events(bench, "");
	workbench_wait(bench, 1);
	expect_events(bench, events);
}

static bool glass_is(struct workbench *bench, const struct bitmap *expected)
{
	struct bitmap glass = workbench_glass(bench);

	return bitmap_equal(&glass, expected);
}

START_TEST(equals_take_turns_for_their_durations_and_empty_ones_are_skipped)
{
	struct workbench *bench = workbench_new(false);
	struct bitmap glass;

	workbench_send(bench, "[{'cmd':'pixel','x':0,'y':0,'screen':'a'},"
			      " {'cmd':'screen','name':'empty'},"
			      " {'cmd':'pixel','x':1,'y':0,'screen':'b'},"
			      " {'cmd':'screen','name':'b','duration':1.5},"
			      " {'cmd':'test','screen':'low'},"
			      " {'cmd':'screen','name':'low','priority':-1}]");
	expect_events(bench, "-main +a ");
	for (int round = 0; round < 3; round++) {
		expect_after(bench, 5000, "-a +b ");
		glass = workbench_glass(bench);
		ck_assert_uint_eq(glass.rows[0][0], 0x40);
		expect_after(bench, 1500, "-b +a ");
	}
	workbench_free(bench);
}
END_TEST

START_TEST(a_menu_keeps_its_turn_while_keys_come)
{
	struct workbench *bench = workbench_new(false);

	workbench_send(bench,
		       "[{'cmd':'layout','screen':'a','rows':[{'type':'menu','items':['x']}]},"
		       " {'cmd':'pixel','x':0,'y':0,'screen':'b'}]");
	expect_events(bench, "-main +a ");
	for (int round = 0; round < 3; round++) {
		workbench_wait(bench, 4000);
		workbench_send(bench, "{'cmd':'key','key':'down'}");
	}
	expect_after(bench, 5000, "-a +b ");
	workbench_free(bench);
}
END_TEST

START_TEST(drawing_on_a_screen_does_not_prolong_its_turn)
{
	struct workbench *bench = workbench_new(false);

	workbench_wait(bench, HOUR_MS);
	workbench_send(bench, "[{'cmd':'test'},{'cmd':'test','screen':'b'}]");
	workbench_wait(bench, 3000);
	workbench_send(bench, "{'cmd':'print','text':'a'}");
	expect_after(bench, 2000, "-main +b ");
	workbench_free(bench);
}
END_TEST

START_TEST(a_turn_goes_on_after_an_interruption)
{
	struct workbench *bench = workbench_new(false);

	workbench_send(bench,
		       "[{'cmd':'test'},{'cmd':'test','screen':'b'},{'cmd':'test','screen':'c'}]");
	workbench_wait(bench, 5000 + 2000);
	for (int i = 0; i < 2; i++) {
		workbench_wait(bench, 1000);
		workbench_send(bench, "[{'cmd':'screen','name':'x','priority':1,'ttl':60},"
				      " {'cmd':'test','screen':'x'}]");
		expect_after(bench, 60000, "-x !x +b ");
	}
	expect_after(bench, 1000, "-b +c ");
	workbench_free(bench);
}
END_TEST

START_TEST(show_starts_a_turn_among_the_highest)
{
	struct workbench *bench = workbench_new(false);

	workbench_send(bench,
		       "[{'cmd':'test'},{'cmd':'test','screen':'b'},{'cmd':'test','screen':'c'},"
		       " {'cmd':'show','name':'c'}]");
	expect_events(bench, "-main +c ");
	workbench_wait(bench, 3000);
	workbench_send(bench, "{'cmd':'show','name':'c'}");
	expect_after(bench, 5000, "-c +main ");
	workbench_send(bench, "{'cmd':'show','step':-1}");
	workbench_send(bench, "{'cmd':'show','step':-1}");
	workbench_send(bench, "[{'cmd':'show','step':1},{'cmd':'show','step':1}]");
	expect_events(bench, "-main +c -c +b -b +main ");
	expect_after(bench, 5000, "-main +b ");
	workbench_free(bench);
}
END_TEST

START_TEST(moving_text_starts_each_turn_at_its_beginning)
{
	struct workbench *bench = workbench_new(false);
	struct bitmap beginning;

	workbench_send(bench, "[{'cmd':'widget','type':'label'," BOX
			      ",'value':'Far too long for this box'},"
			      " {'cmd':'test','screen':'b'}]");
	beginning = workbench_glass(bench);
	for (int round = 0; round < 3; round++) {
		workbench_wait(bench, 3000);
		ck_assert(!glass_is(bench, &beginning));
		workbench_wait(bench, 7000);
		ck_assert(glass_is(bench, &beginning));
	}
	workbench_free(bench);
}
END_TEST

START_TEST(moving_text_wakes_nothing_once_others_cover_all_of_it)
{
	struct workbench *bench = workbench_new(false);

	workbench_send(bench,
		       "[{'cmd':'widget','type':'label'," BOX
		       ",'value':'Far too long for this box'},"
		       " {'cmd':'widget','name':'a','type':'bar','x':0,'y':0,'w':50,'h':10},"
		       " {'cmd':'widget','name':'b','type':'bar','x':50,'y':0,'w':49,'h':10}]");
	workbench_wait(bench, 1000);
	ck_assert_int_ne(workbench_timer(bench), NEVER);
	workbench_send(bench, "{'cmd':'widget','name':'b','w':50}");
	workbench_wait(bench, 1000);
	ck_assert_int_eq(workbench_timer(bench), NEVER);
	workbench_free(bench);
}
END_TEST

START_TEST(a_ttl_counts_from_the_last_change)
{
	struct workbench *bench = workbench_new(false);

	workbench_send(bench, "[{'cmd':'screen','name':'a','ttl':10},{'cmd':'test','screen':'a'}]");
	workbench_wait(bench, 9000);
	workbench_send(bench, "{'cmd':'print','text':'still here','screen':'a'}");
	workbench_wait(bench, 1000);
	workbench_send(bench, "{'cmd':'snapshot','screen':'a'}");
	expect_after(bench, 9000, "-a !a +main ");
	ck_assert_int_eq(workbench_timer(bench), NEVER);
	workbench_free(bench);
}
END_TEST

START_TEST(main_is_emptied_by_its_ttl)
{
	struct workbench *bench = workbench_new(false);
	struct bitmap blank = workbench_glass(bench);

	workbench_send(bench, "[{'cmd':'screen','name':'main','ttl':1},{'cmd':'test'}]");
	expect_after(bench, 1000, "!main ");
	ck_assert(glass_is(bench, &blank));
	workbench_free(bench);
}
END_TEST

START_TEST(a_screen_that_hides_returns_whole_at_its_next_change)
{
	struct workbench *bench = workbench_new(false);
	struct bitmap picture;

	workbench_send(bench, "[{'cmd':'screen','name':'a','ttl':10,'expire':'hide'},"
			      " {'cmd':'test','screen':'a'}]");
	picture = workbench_glass(bench);
	for (int i = 0; i < 2; i++) {
		expect_after(bench, 10000, "-a +main ");
		ck_assert(!glass_is(bench, &picture));
		ck_assert_int_eq(workbench_timer(bench), NEVER);
		workbench_send(bench, "{'cmd':'pixel','x':0,'y':0,'screen':'a'}");
		expect_events(bench, "-main +a ");
		ck_assert(glass_is(bench, &picture));
	}
	workbench_free(bench);
}
END_TEST

START_TEST(notifications_queue_and_then_the_picture_returns)
{
	struct workbench *bench = workbench_new(false);
	struct bitmap picture, first, second;

	workbench_send(bench, "{'cmd':'test'}");
	picture = workbench_glass(bench);
	workbench_send(bench, "{'cmd':'notify','text':'one'}");
	first = workbench_glass(bench);
	workbench_wait(bench, 1000);
	workbench_send(bench, "{'cmd':'notify','text':'two','seconds':2}");
	workbench_wait(bench, 3999);
	ck_assert(glass_is(bench, &first) && !glass_is(bench, &picture));

	workbench_wait(bench, 1);
	second = workbench_glass(bench);
	ck_assert(!bitmap_equal(&second, &first) && !bitmap_equal(&second, &picture));
	workbench_wait(bench, 2000);
	ck_assert(bitmap_equal(&service_frame(bench->service)->graphics, &picture));
	ck_assert_int_eq(workbench_timer(bench), NEVER);
	workbench_free(bench);
}
END_TEST

static const char *const animations[] = {
	"{'cmd':'write','row':0,'text':'a','blink':true}",
	"[{'cmd':'cursor','blink':true},{'cmd':'print','text':'a'}]",
	"{'cmd':'widget','type':'clock'," BOX "}",
	"{'cmd':'widget','type':'label','value':'far too long for a box of this width'," BOX "}",
};

static const char *const hiding_places[][2] = {
	{ "[{'cmd':'test','screen':'b'},{'cmd':'screen','name':'b','priority':1}]",
	  "{'cmd':'screen','name':'b','remove':true}" },
	{ "{'cmd':'display','on':false}", "{'cmd':'display','on':true}" },
};

START_TEST(only_visible_animation_runs_a_timer)
{
	struct workbench *bench = workbench_new(false);

	workbench_send(bench, animations[_i]);
	for (size_t i = 0; i < ARRAY_SIZE(hiding_places); i++) {
		bench->frames = 0;
		workbench_wait(bench, 121000);
		ck_assert_int_ge(bench->frames, 2);

		workbench_send(bench, hiding_places[i][0]);
		workbench_wait(bench, 50);
		ck_assert_int_eq(workbench_timer(bench), NEVER);
		workbench_send(bench, hiding_places[i][1]);
	}
	workbench_free(bench);
}
END_TEST

START_TEST(a_step_of_the_wall_clock_disturbs_only_the_clock_widget)
{
	struct workbench *bench = workbench_new(false);
	struct bitmap before;

	workbench_send(bench, "[{'cmd':'widget','type':'clock','format':'%Y'," BOX "},"
			      " {'cmd':'test','screen':'b'},{'cmd':'screen','name':'b','ttl':7}]");
	before = workbench_glass(bench);
	bench->now.wall_ms += (_i ? 10000 : -10000) * HOUR_MS;
	ck_assert(!glass_is(bench, &before));
	expect_after(bench, 5000, "-main +b ");
	expect_after(bench, 2000, "-b !b +main ");
	workbench_free(bench);
}
END_TEST

START_TEST(frames_are_paced_but_for_the_first_and_for_sync)
{
	struct workbench *bench = workbench_new(false);

	workbench_send(bench, "{'cmd':'print','text':'at once'}");
	ck_assert_int_eq(bench->frames, 1);
	for (int ms = 0; ms < 1000; ms++) {
		workbench_send(bench, "{'cmd':'print','text':'flood'}");
		workbench_wait(bench, 1);
	}
	ck_assert_int_eq(bench->frames, 1 + 20);
	workbench_send(bench, "[{'cmd':'print','text':'last'},{'cmd':'sync'}]");
	ck_assert_int_eq(bench->frames, 1 + 20 + 1);
	ck_assert_int_eq(workbench_timer(bench), NEVER);
	workbench_free(bench);
}
END_TEST

START_TEST(a_frame_that_is_slow_to_compose_is_followed_by_as_long_a_pause)
{
	struct presenter presenter = { .interval_ms = 50 };

	presenter_pace(&presenter, 1000, 1010);
	ck_assert_int_eq(presenter_due(&presenter), 1050);
	presenter_pace(&presenter, 1000, 1200);
	ck_assert_int_eq(presenter_due(&presenter), 1400);
}
END_TEST

/* Identifies the state file once any save has ended; 0 if there is none. */
static ino_t saved_file(struct workbench *bench)
{
	struct stat status;

	/* A save that is under way holds back the timer of this change. */
	workbench_send(bench, "[{'cmd':'screen','name':'main'},{'cmd':'sync'}]");
	while (workbench_timer(bench) == NEVER)
		event_base_loop(bench->base, EVLOOP_ONCE);
	return stat(bench->state_path, &status) == 0 ? status.st_ino : 0;
}

START_TEST(changes_are_saved_once_a_minute_and_only_if_they_changed_something)
{
	struct workbench *bench = workbench_new(true);
	ino_t last = 0;

	for (int second = 1; second <= 240; second++) {
		char request[64];
		ino_t file;

		snprintf(request, sizeof(request), "{'cmd':'write','row':0,'text':%d}",
			 second < 100 ? second : 100);
		workbench_send(bench, request);
		workbench_wait(bench, 1000);
		file = saved_file(bench);
		ck_assert_msg((file != last) == (second == 60 || second == 120), "at %d s", second);
		last = file;
	}
	workbench_free(bench);
}
END_TEST

START_TEST(what_is_not_saved_starts_no_save)
{
	struct workbench *bench = workbench_new(true);

	workbench_send(bench, "[{'cmd':'screen','name':'t','transient':true},"
			      " {'cmd':'test','screen':'t'},{'cmd':'notify','text':'hi'}]");
	workbench_wait(bench, 5000);
	ck_assert_int_eq(workbench_timer(bench), NEVER);
	workbench_free(bench);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("timing", &tests);

	tcase_add_test(tests, equals_take_turns_for_their_durations_and_empty_ones_are_skipped);
	tcase_add_test(tests, a_menu_keeps_its_turn_while_keys_come);
	tcase_add_test(tests, drawing_on_a_screen_does_not_prolong_its_turn);
	tcase_add_test(tests, a_turn_goes_on_after_an_interruption);
	tcase_add_test(tests, show_starts_a_turn_among_the_highest);
	tcase_add_test(tests, moving_text_starts_each_turn_at_its_beginning);
	tcase_add_test(tests, moving_text_wakes_nothing_once_others_cover_all_of_it);
	tcase_add_test(tests, a_ttl_counts_from_the_last_change);
	tcase_add_test(tests, main_is_emptied_by_its_ttl);
	tcase_add_test(tests, a_screen_that_hides_returns_whole_at_its_next_change);
	tcase_add_test(tests, notifications_queue_and_then_the_picture_returns);
	tcase_add_loop_test(tests, only_visible_animation_runs_a_timer, 0, ARRAY_SIZE(animations));
	tcase_add_loop_test(tests, a_step_of_the_wall_clock_disturbs_only_the_clock_widget, 0, 2);
	tcase_add_test(tests, frames_are_paced_but_for_the_first_and_for_sync);
	tcase_add_test(tests, a_frame_that_is_slow_to_compose_is_followed_by_as_long_a_pause);
	tcase_add_test(tests, changes_are_saved_once_a_minute_and_only_if_they_changed_something);
	tcase_add_test(tests, what_is_not_saved_starts_no_save);
	return suite;
}
