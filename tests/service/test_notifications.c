/* Which notification shows when. The clock is the test's, so nothing here sleeps. */
#include <stdio.h>
#include <string.h>

#include "daemon/scene/scene.h"
#include "tests/service/workbench.h"
#include "tests/support/suite.h"

#define HOUR_MS INT64_C(3600000)
#define THREE_PAGES "'text':'1\\n2\\n3\\n4\\n5\\n6\\n7\\n8\\n9'"

static void notify(struct workbench *bench, const char *fields)
{
	char request[512];

	snprintf(request, sizeof(request), "{'cmd':'notify',%s}", fields);
	workbench_send(bench, request);
}

/* The first letter of each, in order. The first must be on the glass. */
static void expect_queue(struct workbench *bench, const char *expected)
{
	struct bitmap glass = workbench_glass(bench), first;
	const struct notifications *all = &service_scene(bench->service)->notifications;
	char letters[LIMIT_NOTIFICATIONS + 1] = "";

	for (size_t i = 0; i < all->count; i++)
		letters[i] = all->queue[i].notification->text[0];
	ck_assert_str_eq(letters, expected);
	bitmap_init(&first, glass.width, glass.height);
	if (all->count)
		message_box_draw(&all->queue[0].notification->box, &first, 0);
	ck_assert(bitmap_equal(&glass, &first));
}

/* The queue stays as it is for exactly this long. */
static void expect_for(struct workbench *bench, const char *expected, int64_t ms)
{
	expect_queue(bench, expected);
	workbench_wait(bench, ms - 1);
	expect_queue(bench, expected);
	workbench_wait(bench, 1);
}

START_TEST(a_name_replaces_in_place_and_starts_afresh)
{
	struct workbench *bench = workbench_new(false);

	notify(bench, "'text':'a','name':'one'");
	notify(bench, "'text':'b','name':'two'");
	notify(bench, "'text':'c'");
	workbench_wait(bench, 4000);
	notify(bench, "'text':'B','name':'two','seconds':1");
	notify(bench, "'text':'A','name':'one'");
	expect_for(bench, "ABc", 5000);
	expect_for(bench, "Bc", 1000);
	expect_for(bench, "c", 5000);
	expect_queue(bench, "");
	workbench_free(bench);
}
END_TEST

START_TEST(a_higher_one_cuts_in_and_the_other_goes_on)
{
	struct workbench *bench = workbench_new(false);

	notify(bench, "'text':'a'");
	notify(bench, "'text':'b','name':'b'");
	workbench_wait(bench, 2000);
	notify(bench, "'text':'c','priority':1");
	workbench_wait(bench, 1000);
	notify(bench, "'text':'B','name':'b','priority':2");
	expect_for(bench, "Bca", 5000);
	expect_for(bench, "ca", 4000);
	expect_for(bench, "a", 3000);
	expect_queue(bench, "");
	workbench_free(bench);
}
END_TEST

START_TEST(one_that_holds_gives_way_to_equals_but_not_to_less)
{
	struct workbench *bench = workbench_new(false);

	notify(bench, "'text':'a','hold':true");
	notify(bench, "'text':'z','priority':-1");
	expect_for(bench, "az", HOUR_MS);
	ck_assert_int_eq(workbench_timer(bench), NEVER);
	notify(bench, "'text':'b'");
	notify(bench, "'text':'c','hold':true");
	expect_for(bench, "bcaz", 5000);
	expect_for(bench, "caz", HOUR_MS);
	workbench_send(bench, "{'cmd':'dismiss'}");
	expect_for(bench, "az", HOUR_MS);
	workbench_send(bench, "{'cmd':'dismiss'}");
	expect_for(bench, "z", 5000);
	expect_queue(bench, "");
	workbench_free(bench);
}
END_TEST

START_TEST(dismissing_one_that_waits_leaves_the_time_of_the_others)
{
	struct workbench *bench = workbench_new(false);

	notify(bench, "'text':'a'");
	notify(bench, "'text':'b','name':'b'");
	notify(bench, "'text':'c'");
	workbench_wait(bench, 2000);
	workbench_send(bench, "[{'cmd':'dismiss','name':'b'},{'cmd':'dismiss','name':'nobody'}]");
	expect_for(bench, "ac", 3000);
	notify(bench, "'text':'d'");
	workbench_send(bench, "[{'cmd':'dismiss','all':true},{'cmd':'dismiss'}]");
	expect_queue(bench, "");
	ck_assert_int_eq(workbench_timer(bench), NEVER);
	workbench_free(bench);
}
END_TEST

START_TEST(a_full_queue_loses_the_newest_of_its_lowest)
{
	struct workbench *bench = workbench_new(false);

	notify(bench, "'text':'a','priority':-1,'hold':true");
	notify(bench, "'text':'b','priority':-1");
	notify(bench, "'text':'c','priority':-1,'hold':true");
	for (int i = 3; i < LIMIT_NOTIFICATIONS; i++)
		notify(bench, "'text':'.'");
	notify(bench, "'text':'!','priority':1");
	expect_queue(bench, "!.............................ba");
	notify(bench, "'text':'d'");
	expect_queue(bench, "!.............................da");
	workbench_free(bench);
}
END_TEST

static void expect_page_for(struct workbench *bench, int page, int64_t ms)
{
	const struct notifications *all = &service_scene(bench->service)->notifications;
	const struct bitmap *shown = &service_frame(bench->service)->graphics;
	struct bitmap expected;

	bitmap_init(&expected, shown->width, shown->height);
	message_box_draw(&all->queue[0].notification->box, &expected, page);
	workbench_wait(bench, ms - 1);
	ck_assert(bitmap_equal(shown, &expected));
	workbench_wait(bench, 1);
	ck_assert(!bitmap_equal(shown, &expected));
}

START_TEST(pages_share_the_time_and_go_round_while_it_holds)
{
	struct workbench *bench = workbench_new(false);
	const char *fields = THREE_PAGES ",'name':'n','seconds':6,'hold':true";

	notify(bench, fields);
	for (int turn = 0; turn < 7; turn++) {
		expect_page_for(bench, turn % 3, 2000);
		notify(bench, fields);
	}
	notify(bench, THREE_PAGES ",'name':'n','seconds':3");
	for (int page = 0; page < 3; page++)
		expect_page_for(bench, page, 1000);
	expect_queue(bench, "");
	workbench_free(bench);
}
END_TEST

START_TEST(a_long_one_stays_until_it_can_have_been_read)
{
	struct workbench *bench = workbench_new(false);
	char fields[400];

	snprintf(fields, sizeof(fields), "'text':'%0322d'", 0);
	notify(bench, fields);
	workbench_wait(bench, 20000);
	ck_assert_uint_eq(service_scene(bench->service)->notifications.count, 1);
	workbench_wait(bench, 20000);
	expect_queue(bench, "");
	workbench_free(bench);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("notifications", &tests);

	tcase_add_test(tests, a_name_replaces_in_place_and_starts_afresh);
	tcase_add_test(tests, a_higher_one_cuts_in_and_the_other_goes_on);
	tcase_add_test(tests, one_that_holds_gives_way_to_equals_but_not_to_less);
	tcase_add_test(tests, dismissing_one_that_waits_leaves_the_time_of_the_others);
	tcase_add_test(tests, a_full_queue_loses_the_newest_of_its_lowest);
	tcase_add_test(tests, pages_share_the_time_and_go_round_while_it_holds);
	tcase_add_test(tests, a_long_one_stays_until_it_can_have_been_read);
	return suite;
}
