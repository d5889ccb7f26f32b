#include <string.h>
#include <sys/param.h>

#include "common/array.h"
#include "protocol/comments.h"
#include "tests/support/suite.h"

static const struct {
	const char *text, *kept;
} samples[] = {
	{ "# a\n \t// b\r\n{}\n#", "\n \t\r\n{}\n" },
	{ "\xef\xbb\xbf# a\r{}", "\xef\xbb\xbf\r{}" },
	{ "\"a#b\" # c\n\"http://d\"", "\"a#b\" # c\n\"http://d\"" },
	{ "/* a */\n/\n/ /\n///\n", "/* a */\n/\n/ /\n\n" },
};

START_TEST(only_comment_lines_go_however_the_text_is_split)
{
	const char *text = samples[_i].text;
	size_t size = strlen(text);

	for (size_t piece = 1; piece <= size; piece++) {
		enum comment_state state = COMMENT_POSSIBLE;
		char copy[64] = "", *end = copy;

		for (size_t at = 0; at < size; at += piece)
			end += comments_strip(&state, end, text + at, MIN(piece, size - at));
		ck_assert_str_eq(copy, samples[_i].kept);
	}
}
END_TEST

START_TEST(whole_text_can_be_its_own_copy)
{
	enum comment_state state = COMMENT_POSSIBLE;
	size_t size = strlen(samples[_i].text);
	char text[64];

	memcpy(text, samples[_i].text, size + 1);
	text[comments_strip(&state, text, text, size)] = '\0';
	ck_assert_str_eq(text, samples[_i].kept);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("comments", &tests);

	tcase_add_loop_test(tests, only_comment_lines_go_however_the_text_is_split, 0,
			    ARRAY_SIZE(samples));
	tcase_add_loop_test(tests, whole_text_can_be_its_own_copy, 0, ARRAY_SIZE(samples));
	return suite;
}
