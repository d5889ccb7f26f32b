#include <stdlib.h>
#include <string.h>

#include "common/exif.h"
#include "tests/draw/support.h"

/* The orientation is the second entry: 6 in the one, and 8 in the other. */
#define BIG                                                                                        \
	"MM\0*\0\0\0\x08\0\2"                                                                      \
	"\1\0\0\3\0\0\0\1\0\3\0\0"                                                                 \
	"\1\x12\0\3\0\0\0\1\0\6\0\0"
#define LITTLE                                                                                     \
	"II*\0\x08\0\0\0\2\0"                                                                      \
	"\0\1\3\0\1\0\0\0\3\0\0\0"                                                                 \
	"\x12\1\3\0\1\0\0\0\x08\0\0\0"

/* Another segment and a fill byte, or the pixels, come first. */
#define JPEG                                                                                       \
	"\xff\xd8\xff\xe0\0\4ab\xff\xff\xe1\0\x2a"                                                 \
	"Exif\0\0"
#define PNG "\x89PNG\r\n\x1a\n\0\0\0\2IDATab...."

static const struct {
	struct bytes file;
	struct orientation expected;
} files[] = {
	{ BYTES(JPEG BIG), { false, true, true } },
	{ BYTES(JPEG LITTLE), { true, false, true } },
	{ BYTES(PNG "\0\0\0\42eXIf" BIG), { false, true, true } },
	{ BYTES(PNG "\0\0\0\50eXIfExif\0\0" LITTLE), { true, false, true } },
};

static bool is_turned(const uint8_t *file, size_t size, struct orientation expected)
{
	uint8_t *copy =
		memcpy(malloc(size), file, size); /* Of the exact size, for the sanitizer. */
	struct orientation actual = exif_orientation(copy, size);

	free(copy);
	return actual.mirror_x == expected.mirror_x && actual.mirror_y == expected.mirror_y &&
	       actual.transpose == expected.transpose;
}

START_TEST(both_formats_and_byte_orders_are_read)
{
	ck_assert(is_turned(files[_i].file.at, files[_i].file.size, files[_i].expected));
}
END_TEST

START_TEST(a_tag_that_is_cut_short_counts_as_upright)
{
	for (size_t size = 1; size < files[_i].file.size; size++)
		ck_assert(is_turned(files[_i].file.at, size, (struct orientation){ 0 }));
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("exif", &tests);

	tcase_add_loop_test(tests, both_formats_and_byte_orders_are_read, 0, ARRAY_SIZE(files));
	tcase_add_loop_test(tests, a_tag_that_is_cut_short_counts_as_upright, 0, ARRAY_SIZE(files));
	return suite;
}
