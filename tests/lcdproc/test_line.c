#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "common/array.h"
#include "daemon/front/lcdproc/line.h"
#include "tests/support/suite.h"

#define OUTCOME_BYTES 256

/* Adds each line that the bytes end, or what is wrong with it, and a bar. */
static void feed(struct lp_line *line, const char *bytes, size_t size, char *outcome)
{
	static const char *const faults[] = {
		[LP_LINE_TOO_LONG] = "long", [LP_LINE_FOREIGN] = "foreign"
	};

	for (size_t used; size > 0; bytes += used, size -= used) {
		enum lp_line_result result = lp_line_feed(line, bytes, size, &used);
		size_t length = strlen(outcome);

		if (result != LP_LINE_MORE)
			snprintf(outcome + length, OUTCOME_BYTES - length, "%.20s|",
				 result == LP_LINE_READY ? line->text : faults[result]);
	}
}

static void check_every_split(const char *bytes, size_t size, const char *expected)
{
	for (size_t split = 0; split <= size; split++) {
		struct lp_line line = { 0 };
		char outcome[OUTCOME_BYTES] = "";

		feed(&line, bytes, split, outcome);
		feed(&line, bytes + split, size - split, outcome);
		if (strcmp(outcome, expected) != 0)
			ck_abort_msg("split at %zu: %s", split, outcome);
	}
}

START_TEST(lines_survive_a_split_at_any_point)
{
	static const char stream[] = "hello\r\n\na {b c}\nd\0\xe9\nunfinished";

	check_every_split(stream, sizeof(stream) - 1, "hello|a {b c}|d|\xe9|");
}
END_TEST

START_TEST(a_line_may_be_as_long_as_the_limit_and_no_longer)
{
	char stream[LP_LIMIT_LINE_BYTES + 16];
	int size = snprintf(stream, sizeof(stream), "%0*d\nnext\n", LP_LIMIT_LINE_BYTES + _i, 0);

	check_every_split(stream, size, _i ? "long|next|" : "00000000000000000000|next|");
}
END_TEST

START_TEST(http_and_tls_are_known_by_their_first_line)
{
	static const char *const streams[] = { "POST / HTTP/1.1\r\n", "\x16\x03\x01\x02\n" };

	check_every_split(streams[_i], strlen(streams[_i]), "foreign|");
}
END_TEST

static const struct {
	const char *line, *words;
} quotings[] = {
	{ " a\tb  c ", "a|b|c|" },
	{ "{a b} \"c d\" e\\ f", "a b|c d|e f|" },
	{ "{} \"\"", "||" },
	{ "{a{b}c}", "a{b|c}|" },
	{ "a\"b c\"d", "ab c|d|" },
	{ "{a\"b} \"a{b\"", "a\"b|a{b|" },
	{ "{a\\}\\\\\\n\\q}", "a}\\\nq|" },
	{ "{open", NULL },
	{ "\"open", NULL },
	{ "end\\", NULL },
};

START_TEST(quoting_is_undone)
{
	char line[64], joined[64] = "";
	struct lp_words words;

	snprintf(line, sizeof(line), "%s", quotings[_i].line);
	ck_assert_int_eq(lp_words_split(&words, line), quotings[_i].words ? 0 : -EINVAL);
	if (!quotings[_i].words)
		return;
	for (int i = 0, at = 0; i < words.count; i++)
		at += snprintf(joined + at, sizeof(joined) - at, "%s|", words.at[i]);
	ck_assert_str_eq(joined, quotings[_i].words);
}
END_TEST

START_TEST(words_have_a_limit)
{
	char line[2 * (LP_LIMIT_WORDS + 1) + 1] = "";
	struct lp_words words;

	for (int i = 0; i < 2 * (LP_LIMIT_WORDS + _i); i++)
		line[i] = i % 2 ? ' ' : 'a';
	ck_assert_int_eq(lp_words_split(&words, line), _i ? -E2BIG : 0);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("lcdproc line", &tests);

	tcase_add_test(tests, lines_survive_a_split_at_any_point);
	tcase_add_loop_test(tests, a_line_may_be_as_long_as_the_limit_and_no_longer, 0, 2);
	tcase_add_loop_test(tests, http_and_tls_are_known_by_their_first_line, 0, 2);
	tcase_add_loop_test(tests, quoting_is_undone, 0, ARRAY_SIZE(quotings));
	tcase_add_loop_test(tests, words_have_a_limit, 0, 2);
	return suite;
}
