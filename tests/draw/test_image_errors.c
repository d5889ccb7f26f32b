#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "daemon/draw/export.h"
#include "tests/draw/support.h"

/* Places in a PNG. */
#define IHDR_TYPE 12
#define IHDR_WIDTH 16
#define IHDR_HEIGHT 20
#define IHDR_CRC 29
#define IEND_BYTES 12

static const struct {
	struct bytes data;
	enum image_format format;
	enum problem_code code;
	const char *field, *words;
} refusals[] = {
	{ BYTES(""), IMAGE_AUTO, PROBLEM_BAD_FIELD, "data", "empty" },
	{ BYTES("hello"), IMAGE_AUTO, PROBLEM_BAD_FIELD, "data", "not a PNG" },
	{ BYTES("\xff\xd8\xff\xe0"), IMAGE_AUTO, PROBLEM_BAD_FIELD, "data", "JPEG is damaged" },
	{ BYTES("GIF89a"), IMAGE_PNG, PROBLEM_UNSUPPORTED, "data", "GIF" },
	{ BYTES("P1 1 1 1"), IMAGE_PNG, PROBLEM_BAD_FIELD, "format", "is a PNM" },
	{ BYTES("abc"), IMAGE_RAW, PROBLEM_BAD_FIELD, "data", "3 bytes; 9x4 dots need 8" },
	{ BYTES("P1 0 1 "), IMAGE_AUTO, PROBLEM_BAD_FIELD, "data", "width and height" },
	{ BYTES("P2 1 1 0 0"), IMAGE_AUTO, PROBLEM_BAD_FIELD, "data", "maximum value" },
	{ BYTES("P2 1 1 9 10"), IMAGE_AUTO, PROBLEM_BAD_FIELD, "data", "up to its maximum" },
	{ BYTES("P1 2 1 1x"), IMAGE_AUTO, PROBLEM_BAD_FIELD, "data", "not a number" },
	{ BYTES("P6 2 1 255\nabcde"), IMAGE_AUTO, PROBLEM_BAD_FIELD, "data", "cut short" },
	{ BYTES("P4 4097 4096\n"), IMAGE_AUTO, PROBLEM_TOO_LARGE, "data", "4097x4096" },
	{ BYTES("P4 99999999999 99999999999\n"), IMAGE_AUTO, PROBLEM_TOO_LARGE, "data", "limit" },
};

static struct problem refusal(struct bytes data, enum image_format format)
{
	struct image_source source = { .data = data, .format = format, .w = 9, .h = 4 };
	struct problem problem;
	struct image *image;

	ck_assert_int_lt(decode_image(&image, source, &problem), 0);
	return problem;
}

static uint8_t *noisy_file(enum snapshot_format format, int width, int height, size_t *size)
{
	struct random random = { 1 };
	struct bitmap dots = noise(&random, width, height);

	return export_bitmap(&dots, format, &(struct module_look){ .on_color = 0xffffff }, size);
}

static void put_u32(uint8_t *at, uint32_t value)
{
	value = htonl(value);
	memcpy(at, &value, sizeof(value));
}

START_TEST(a_refusal_names_its_cause)
{
	struct problem problem = refusal(refusals[_i].data, refusals[_i].format);

	assert_problem(&problem, refusals[_i].code, refusals[_i].field, refusals[_i].words);
}
END_TEST

static const struct {
	uint32_t width, height;
	enum problem_code code;
	const char *words;
} false_headers[] = {
	/* No wider: a 32-bit libpng itself refuses a row that could overflow its size_t. */
	{ 0x10000000, 0x7fffffff, PROBLEM_TOO_LARGE, "limit" },
	{ 40000, 1, PROBLEM_TOO_LARGE, "on a side" },
	{ 256, 1, PROBLEM_BAD_FIELD, "more pixels than its header says" },
	{ 256, 129, PROBLEM_BAD_FIELD, "damaged" },
};

START_TEST(a_png_whose_header_lies_is_refused)
{
	size_t size;
	uint8_t *file = noisy_file(SNAPSHOT_PNG, 256, 128, &size);
	struct problem problem;

	put_u32(file + IHDR_WIDTH, false_headers[_i].width);
	put_u32(file + IHDR_HEIGHT, false_headers[_i].height);
	put_u32(file + IHDR_CRC, crc32(0, file + IHDR_TYPE, IHDR_CRC - IHDR_TYPE));
	problem = refusal((struct bytes){ file, size }, IMAGE_AUTO);
	assert_problem(&problem, false_headers[_i].code, "data", false_headers[_i].words);
	free(file);
}
END_TEST

START_TEST(a_file_cut_anywhere_is_refused)
{
	size_t size;
	uint8_t *file = noisy_file(_i, 20, 10, &size);

	for (size_t kept = 0; kept < size - (_i == SNAPSHOT_PNG ? IEND_BYTES : 0); kept++)
		ck_assert_int_eq(refusal((struct bytes){ file, kept }, IMAGE_AUTO).code,
				 PROBLEM_BAD_FIELD);
	free(file);
}
END_TEST

START_TEST(a_png_with_any_byte_changed_is_refused)
{
	size_t size;
	uint8_t *file = noisy_file(SNAPSHOT_PNG, 20, 10, &size);

	for (size_t at = 0; at < size - IEND_BYTES; at++) {
		file[at] ^= 0x41;
		ck_assert_str_eq(refusal((struct bytes){ file, size }, IMAGE_AUTO).field, "data");
		file[at] ^= 0x41;
	}
	free(file);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("image errors", &tests);

	tcase_add_loop_test(tests, a_refusal_names_its_cause, 0, ARRAY_SIZE(refusals));
	tcase_add_loop_test(tests, a_png_whose_header_lies_is_refused, 0,
			    ARRAY_SIZE(false_headers));
	tcase_add_loop_test(tests, a_file_cut_anywhere_is_refused, SNAPSHOT_PNG, SNAPSHOT_PBM + 1);
	tcase_add_test(tests, a_png_with_any_byte_changed_is_refused);
	return suite;
}
