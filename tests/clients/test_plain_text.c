#include <string.h>

#include "clients/glcdctl/plain_text.h"
#include "common/array.h"
#include "common/utf8.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"

static const struct {
	const char *input, *lines;
} samples[] = {
	{ "a\n\nb", "a||b|" },
	{ "a\r\n\r\nb\r\r\n", "a||b|" },
	{ "\r10%\r20%\n", "10%|20%|" },
	{ "\033[1;31mred\033[0m\033[K\n", "red|" },
	{ "\033(B\033[?25la\0337b\n", "ab|" },
	{ "\033]0;title\aa\033]8;;link\033\\b\n", "ab|" },
	{ "a\033]never ended\nb\033[3\nc\n", "a|b|c|" },
	{ "caf\xe9 é\xc3\n", "caf? é?|" },
	{ "\b_\baé\be\a\x7f\tz\n", "ae\tz|" },
};

/* Joins the lines, with a bar after each. */
static void filter(const char *input, char *lines)
{
	struct plain_text text = { 0 };

	*lines = '\0';
	do {
		const char *line =
			*input ? plain_text_feed(&text, *input) : plain_text_finish(&text);

		if (line)
			lines = stpcpy(stpcpy(lines, line), "|");
	} while (*input++);
}

START_TEST(only_the_text_is_left)
{
	char lines[64];

	filter(samples[_i].input, lines);
	ck_assert_str_eq(lines, samples[_i].lines);
}
END_TEST

START_TEST(long_line_is_broken_between_characters)
{
	char input[PLAIN_TEXT_LINE_BYTES + 16], lines[sizeof(input) + 4];
	size_t padding = PLAIN_TEXT_LINE_BYTES - 1 - _i;

	memset(input, 'a', padding);
	stpcpy(input + padding, "😀z\n");
	filter(input, lines);
	ck_assert_str_eq(lines + padding, "😀|z|");
}
END_TEST

START_TEST(noise_gives_valid_text)
{
	struct random random = { 1 };
	struct plain_text text = { 0 };

	for (int i = 0; i < 200000; i++) {
		const char *line = plain_text_feed(&text, random_between(&random, _i * 0x80, 0xff));

		if (!line)
			continue;
		ck_assert_uint_eq(utf8_valid_length(line, strlen(line)), strlen(line));
		ck_assert_ptr_null(strpbrk(line, "\033\r\n\b"));
	}
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("plain_text", &tests);

	tcase_add_loop_test(tests, only_the_text_is_left, 0, ARRAY_SIZE(samples));
	tcase_add_loop_test(tests, long_line_is_broken_between_characters, 0, 4);
	tcase_add_loop_test(tests, noise_gives_valid_text, 0, 2);
	return suite;
}
