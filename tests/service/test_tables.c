/* Which of a table's rows show when. The clock is the test's, so nothing here sleeps. */
#include <stdio.h>

#include "tests/service/workbench.h"
#include "tests/support/suite.h"

#define MOST_RIVALS 4
#define MOST_ROWS 6
#define SCREEN_MS 5000
#define ROWS_MS 4000

START_TEST(every_row_gets_a_whole_turn_however_many_screens_share_the_glass)
{
	static const char rows[] = "'a','b','c','d','e','f'";
	int rivals = 1 + _i % MOST_RIVALS, count = 1 + _i / MOST_RIVALS;
	struct workbench *bench = workbench_new(false);
	struct bitmap seen[MOST_ROWS], glass;
	char request[256];

	snprintf(request, sizeof(request),
		 "{'cmd':'widget','name':'t','type':'table','x':0,'y':0,'w':50,'h':8,'value':[%.*s]"
		 "}",
		 4 * count - 1, rows);
	workbench_send(bench, request);
	for (int i = 0; i < rivals; i++) {
		snprintf(request, sizeof(request), "{'cmd':'test','screen':'s%d'}", i);
		workbench_send(bench, request);
	}
	for (int round = 0; round < count; round++) {
		seen[round] = workbench_glass(bench);
		for (int before = 0; before < round; before++)
			ck_assert(!bitmap_equal(&seen[before], &seen[round]));
		workbench_wait(bench, ROWS_MS - 1);
		glass = workbench_glass(bench);
		ck_assert(bitmap_equal(&glass, &seen[round]));
		workbench_wait(bench, (rivals + 1) * SCREEN_MS - (ROWS_MS - 1));
	}
	workbench_free(bench);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("tables", &tests);

	tcase_add_loop_test(tests, every_row_gets_a_whole_turn_however_many_screens_share_the_glass,
			    0, MOST_RIVALS * MOST_ROWS);
	return suite;
}
