#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/array.h"
#include "common/utf8.h"
#include "protocol/framer.h"
#include "protocol/limit.h"
#include "tests/support/random.h"
#include "tests/support/suite.h"

/* What a stream was cut into: each message, or the code of each problem, followed by a bar. */
struct transcript {
	char text[4096];
	struct problem first_problem;
	int problems;
};

static void record(struct transcript *transcript, const struct framer *framer,
		   enum framer_result result, const struct problem *problem)
{
	size_t length = strlen(transcript->text), size;
	const char *entry = "http";

	if (result == FRAMER_MORE)
		return;
	if (result == FRAMER_MESSAGE)
		entry = framer_message(framer, &size);
	if (result == FRAMER_PROBLEM) {
		entry = problem_code_name(problem->code);
		if (transcript->problems++ == 0)
			transcript->first_problem = *problem;
	}
	snprintf(transcript->text + length, sizeof(transcript->text) - length, "%.200s|", entry);
}

/* Feeds the first bytes in one piece, and the rest in pieces of the given size. */
static struct transcript cut(const char *stream, size_t size, size_t first, size_t piece)
{
	struct framer *framer = framer_new();
	struct transcript transcript = { 0 };
	enum framer_result result = FRAMER_MORE;
	struct problem problem;

	for (size_t at = 0, end = first; at < size && result != FRAMER_HTTP;) {
		size_t used;

		if (at == end)
			end = size - at > piece ? at + piece : size;
		result = framer_feed(framer, stream + at, end - at, &used, &problem);
		record(&transcript, framer, result, &problem);
		at += used;
	}
	if (result != FRAMER_HTTP)
		record(&transcript, framer, framer_finish(framer, &problem), &problem);
	framer_free(framer);
	return transcript;
}

static struct transcript cut_whole(const char *stream)
{
	return cut(stream, strlen(stream), 0, strlen(stream));
}

#define NEXT "{\"n\":1}"

static const struct {
	const char *stream, *expected;
} streams[] = {
	{ "", "" },
	{ "\n\r\n \t\n", "" },
	{ NEXT, NEXT "|" },
	{ NEXT "\r\n\r\n" NEXT "\n", NEXT "|" NEXT "|" },
	{ NEXT NEXT " [" NEXT "]", NEXT "|" NEXT "|[" NEXT "]|" },
	{ "{\n  \"n\": 1\n}\n[\n  {\n    \"n\": 1\n  }\n]\n", NEXT "|[" NEXT "]|" },
	{ "\xef\xbb\xbf" NEXT "\n\xef\xbb\xbf" NEXT, NEXT "|" NEXT "|" },
	{ "{\"t\":\"} ] \\\" \\\\\"}" NEXT, "{\"t\":\"} ] \\\" \\\\\"}|" NEXT "|" },
	{ "{\"t\":\"é中😀\"}", "{\"t\":\"é中😀\"}|" },
	{ "{\"a\":[-0.5e+3,true,false,null,{},[]]}", "{\"a\":[-0.5e+3,true,false,null,{},[]]}|" },
	/* Reading resumes in a first column, even at the byte that revealed the error. */
	{ "{\"a\":1\n" NEXT "\n", "bad_json|" NEXT "|" },
	{ "{\"a\":\"open\n" NEXT "\n", "bad_json|" NEXT "|" },
	{ "{\"a\":1,\n" NEXT "\n", "bad_json|" NEXT "|" },
	{ "{\"a\":? {\"b\":2}\n  {\"c\":3}\n" NEXT, "bad_json|" NEXT "|" },
	{ "[" NEXT ",oops," NEXT "]\n" NEXT, "bad_json|" NEXT "|" },
	{ NEXT "}\n" NEXT, NEXT "|bad_json|" NEXT "|" },
	{ "hello\n" NEXT, "bad_json|" NEXT "|" },
	{ "42\n" NEXT, "bad_request|" NEXT "|" },
	/* No part of a broken batch runs. */
	{ "[\n" NEXT "\n" NEXT ",\n" NEXT "\n]\n{}", "bad_json|{}|" },
	{ "[\r\n{\"a\":'b'},\r\n" NEXT "\r\n]\r\n{}", "bad_json|{}|" },
	{ "{\"commands\":\n  [\n{?},\n" NEXT "\n  ]\n}\n{}", "bad_json|{}|" },
	{ "{\"a\":", "bad_json|" },
	{ "{\"a\":\"\\u0000\"}" NEXT, "bad_json|" NEXT "|" },
	{ "{\"a\":\"caf\xe9\"}" NEXT, "bad_json|" NEXT "|" },
	{ "{\"a\":007}\n" NEXT, "bad_json|" NEXT "|" },
	{ "{\"a\":1.}\n" NEXT, "bad_json|" NEXT "|" },
	{ "{\"a\":\"\\uZZZZ\"}\n" NEXT, "bad_json|" NEXT "|" },
	{ "[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]", "[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]|" },
	{ "[[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]]" NEXT, "too_large|" NEXT "|" },
	{ "POST /api HTTP/1.1\r\nHost: x\r\n\r\n" NEXT, "http|" },
	{ "\x16\x03\x01" NEXT, "http|" },
};

START_TEST(a_stream_gives_the_same_wherever_it_is_split)
{
	const char *stream = streams[_i].stream;
	size_t size = strlen(stream);
	struct transcript transcript = cut(stream, size, 0, 1);

	ck_assert_str_eq(transcript.text, streams[_i].expected);
	for (size_t split = 0; split <= size; split++) {
		transcript = cut(stream, size, split, size);
		ck_assert_str_eq(transcript.text, streams[_i].expected);
	}
}
END_TEST

static const struct {
	const char *stream, *words;
} causes[] = {
	{ "{'cmd':'ping'}", "single quote" },
	{ "'{\"cmd\":\"ping\"}'", "single quotes" },
	{ "{“cmd”:“ping”}", "curly" },
	{ "{\"cmd\":\"ping”}\n", "curly" },
	{ "{cmd:ping}", "double quotes" },
	{ "{\"a\":True}", "lower case" },
	{ "{\"a\":1,}", "remove the comma" },
	{ "{\"a\":\"C:\\dir\"}", "backslash" },
	{ "{\"a\":\"\\u0000\"}", "\\u0000" },
	{ "{\"a\":\"caf\xe9\"}", "Latin-1" },
	{ "{\"a\":\"\x95\\\x8e\xa6\"}", "0x95 is not UTF-8" },
	{ "{\"a\":\"\x95\\\"}\n", "0x95 is not UTF-8" },
	{ "{\"a\":NaN}", "finite" },
	{ "{\"a\":-Infinity}", "finite" },
	{ "{\"a\":inf}", "finite" },
	{ "# logo\n", "comment" },
	{ "// logo\n", "comment" },
	{ "/* logo */\n", "comment" },
	{ "```json\n", "Markdown" },
	{ "caf\xe9\n", "Latin-1" },
	{ "\xff\xfe{", "UTF-16" },
	{ "{\"a\":1", "closing brace" },
	{ "say \"hi\" %s", "{\"cmd\":\"print\",\"text\":\"say \\\"hi\\\" %s\"}" },
};

START_TEST(an_error_names_its_cause)
{
	struct transcript transcript = cut_whole(causes[_i].stream);

	ck_assert_int_eq(transcript.problems, 1);
	ck_assert_msg(strstr(transcript.first_problem.message, causes[_i].words), "%s",
		      transcript.first_problem.message);
}
END_TEST

START_TEST(the_size_limit_is_exact_and_costs_only_that_message)
{
	size_t size = LIMIT_MESSAGE_BYTES + _i;
	char *stream = malloc(size + sizeof(NEXT));
	struct transcript transcript;

	sprintf(stream, "[\"%*s\"]" NEXT, (int)size - 4, "");
	transcript = cut_whole(stream);
	free(stream);
	ck_assert_int_eq(transcript.problems, _i);
	ck_assert_ptr_nonnull(strstr(transcript.text, _i ? "too_large|" NEXT : " |" NEXT));
}
END_TEST

START_TEST(damaged_streams_do_not_depend_on_their_splits_either)
{
	static const char bytes[] = "{}[]\",:\\\n\r 1eu\xef\xbb\xbf";
	struct random random = { 1 };

	for (int round = 0; round < 5000; round++) {
		struct transcript whole, split;
		char stream[256];
		size_t size = snprintf(stream, sizeof(stream), "%s\n%s\n",
				       streams[random_next(&random) % ARRAY_SIZE(streams)].stream,
				       streams[random_next(&random) % ARRAY_SIZE(streams)].stream);
		const char *message = whole.first_problem.message;

		for (int edits = random_between(&random, 1, 3); edits > 0; edits--)
			stream[random_next(&random) % size] =
				bytes[random_next(&random) % sizeof(bytes)];
		whole = cut(stream, size, 0, size);
		split = cut(stream, size, 0, random_between(&random, 1, 7));
		ck_assert_str_eq(whole.text, split.text);
		ck_assert_uint_eq(utf8_valid_length(message, strlen(message)), strlen(message));
	}
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("framer", &tests);

	tcase_add_loop_test(tests, a_stream_gives_the_same_wherever_it_is_split, 0,
			    ARRAY_SIZE(streams));
	tcase_add_loop_test(tests, an_error_names_its_cause, 0, ARRAY_SIZE(causes));
	tcase_add_loop_test(tests, the_size_limit_is_exact_and_costs_only_that_message, 0, 2);
	tcase_add_test(tests, damaged_streams_do_not_depend_on_their_splits_either);
	return suite;
}
