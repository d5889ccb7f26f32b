#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "common/array.h"
#include "common/text_reader.h"
#include "tests/support/suite.h"

#define BYTES(literal) literal, sizeof(literal) - 1

static const struct {
	const char *bytes;
	size_t size;
	const char *text;
} samples[] = {
	{ BYTES(""), "" },
	{ BYTES("a"), "a" },
	{ BYTES("caf\xe9"), "caf\xe9" },
	{ BYTES("\xef\xbb\xbfhé"), "hé" },
	{ BYTES("\xff\xfeh\0\xe9\0\x3d\xd8\x00\xde"), "hé😀" },
	{ BYTES("\xfe\xff\0h\0\xe9\xd8\x3d\xde\x00"), "hé😀" },
	{ BYTES("h\0i\0"), "hi" },
	{ BYTES("\0h\0i"), "hi" },
	{ BYTES("\xff\xfe\0\0h\0\0\0"), "h" },
	{ BYTES("\xff\xfe\x3d\xd8h\0i"), "\ufffdh\ufffd" },
};

/* Makes standard input give the bytes in pieces of this size, one to a read. */
static void trickle(const char *bytes, size_t size, size_t piece)
{
	int ends[2];

	ck_assert_int_eq(socketpair(AF_UNIX, SOCK_SEQPACKET, 0, ends), 0);
	for (size_t at = 0; at < size; at += piece)
		ck_assert_int_gt(write(ends[1], bytes + at, size - at < piece ? size - at : piece),
				 0);
	close(ends[1]);
	dup2(ends[0], STDIN_FILENO);
	close(ends[0]);
}

START_TEST(text_is_the_same_however_it_is_split)
{
	for (size_t piece = 1; piece <= samples[_i].size + 1; piece++) {
		char whole[32] = "", *end = whole;
		struct text_reader *reader;
		const char *text;
		ssize_t size;

		trickle(samples[_i].bytes, samples[_i].size, piece);
		ck_assert_int_eq(text_reader_open(&reader, NULL), 0);
		while ((size = text_reader_read(reader, &text)) > 0)
			end = mempcpy(end, text, size);
		text_reader_close(reader);
		ck_assert_int_eq(size, 0);
		ck_assert_str_eq(whole, samples[_i].text);
	}
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("text_reader", &tests);

	tcase_add_loop_test(tests, text_is_the_same_however_it_is_split, 0, ARRAY_SIZE(samples));
	return suite;
}
