#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <jpeglib.h>

#include "protocol/limit.h"
#include "tests/draw/support.h"

/* Places in a frame header, from its marker. */
#define FRAME_PRECISION 4
#define FRAME_HEIGHT 5
#define END_MARK_BYTES 2

struct jpeg_kind {
	J_COLOR_SPACE color;
	bool progressive, arithmetic;
	bool plain_inks; /* CMYK that is not Adobe's. */
	int scans;	 /* If not 0, a grey picture is split into this many. */
};

static const struct jpeg_kind kinds[] = {
	{ .color = JCS_GRAYSCALE },
	{ .color = JCS_YCbCr },
	{ .color = JCS_RGB },
	{ .color = JCS_CMYK },
	{ .color = JCS_CMYK, .plain_inks = true },
	{ .color = JCS_YCCK, .progressive = true },
	{ .color = JCS_YCbCr, .progressive = true },
	{ .color = JCS_YCbCr, .arithmetic = true },
	{ .color = JCS_YCbCr, .arithmetic = true, .progressive = true },
	{ .color = JCS_GRAYSCALE, .scans = LIMIT_JPEG_SCANS },
};

struct file {
	uint8_t *at;
	unsigned long size;
};

static bool has_inks(struct jpeg_kind kind)
{
	return kind.color == JCS_CMYK || kind.color == JCS_YCCK;
}

static void choose_kind(struct jpeg_compress_struct *jpeg, struct jpeg_kind kind,
			jpeg_scan_info script[DCTSIZE2])
{
	jpeg->in_color_space = has_inks(kind) ? JCS_CMYK : JCS_RGB;
	jpeg->input_components = has_inks(kind) ? 4 : 3;
	jpeg_set_defaults(jpeg);
	jpeg_set_colorspace(jpeg, kind.color);
	jpeg->arith_code = kind.arithmetic;
	jpeg->write_Adobe_marker &= !kind.plain_inks;
	if (kind.progressive)
		jpeg_simple_progression(jpeg);
	for (int i = 0; i < kind.scans; i++) {
		script[i] = (jpeg_scan_info){ .comps_in_scan = 1,
					      .Ss = i,
					      .Se = i + 1 < kind.scans ? i : DCTSIZE2 - 1 };
		jpeg->scan_info = script;
		jpeg->num_scans = kind.scans;
	}
}

static void fill_dot(uint8_t *samples, size_t count, bool black, struct jpeg_kind kind)
{
	for (size_t i = 0; i < count; i++) {
		bool dark = black && (!has_inks(kind) || i % 4 == 3); /* Of the inks, only K. */

		samples[i] = dark == kind.plain_inks ? 255 : 0;
	}
}

/* Each dot is a square of pixels, black if it is on. */
static struct file make_jpeg(const struct bitmap *dots, int zoom, struct jpeg_kind kind)
{
	struct jpeg_error_mgr errors;
	struct jpeg_compress_struct jpeg = { .err = jpeg_std_error(&errors) };
	jpeg_scan_info script[DCTSIZE2];
	struct file file = { 0 };
	size_t dot_bytes;
	uint8_t *row;

	jpeg_create_compress(&jpeg);
	jpeg_mem_dest(&jpeg, &file.at, &file.size);
	jpeg.image_width = dots->width * zoom;
	jpeg.image_height = dots->height * zoom;
	choose_kind(&jpeg, kind, script);
	dot_bytes = (size_t)zoom * jpeg.input_components;
	row = calloc(dots->width, dot_bytes);
	jpeg_start_compress(&jpeg, TRUE);
	for (int y = 0; y < dots->height * zoom; y++) {
		for (int x = 0; x < dots->width && y % zoom == 0; x++)
			fill_dot(row + x * dot_bytes, dot_bytes, bitmap_get(dots, x, y / zoom),
				 kind);
		jpeg_write_scanlines(&jpeg, &row, 1);
	}
	jpeg_finish_compress(&jpeg);
	jpeg_destroy_compress(&jpeg);
	free(row);
	return file;
}

static struct file small_jpeg(struct jpeg_kind kind)
{
	struct random random = { 1 };
	struct bitmap dots = noise(&random, 9, 6);

	return make_jpeg(&dots, 3, kind);
}

/* Decodes into dots, whose size is the box. Returns the number of steps, or a negative errno. */
static int decode(struct file file, struct bitmap *dots, struct problem *problem)
{
	struct image_source source = { .data = { file.at, file.size },
				       .format = IMAGE_JPEG,
				       .w = dots->width,
				       .h = dots->height,
				       .dither = DITHER_NONE };
	struct image *image;
	int steps = 1, err = image_open(&image, &source, problem);

	if (err < 0)
		return err;
	while ((err = image_step(image, problem)) == -EAGAIN)
		steps++;
	if (err == 0)
		image_paint(image, dots, source.at);
	image_close(image);
	return err < 0 ? err : steps;
}

/* Frees the file. */
static void assert_refused(struct file file, enum problem_code code, const char *words)
{
	struct bitmap dots = blank(9, 6);
	struct problem problem;

	ck_assert_int_lt(decode(file, &dots, &problem), 0);
	assert_problem(&problem, code, "data", words);
	free(file.at);
}

static uint8_t *frame_header(struct file file)
{
	uint8_t *at = file.at + 2;

	while ((at[1] & 0xf0) != 0xc0)
		at += 2 + (at[2] << 8 | at[3]);
	return at;
}

static struct file with_size(struct file file, int width, int height)
{
	const uint8_t size[] = { height >> 8, height & 0xff, width >> 8, width & 0xff };

	memcpy(frame_header(file) + FRAME_HEIGHT, size, sizeof(size));
	return file;
}

START_TEST(every_kind_looks_as_it_does_in_the_file_at_every_reduction)
{
	static const int zooms[] = { 1, 3, 5, 9, 16, 21 };
	struct random random = { _i };

	for (size_t i = 0; i < ARRAY_SIZE(zooms); i++) {
		struct bitmap dots = noise(&random, 19, 11), actual = blank(19, 11);
		struct file file = make_jpeg(&dots, zooms[i], kinds[_i]);
		struct problem problem;

		ck_assert_msg(decode(file, &actual, &problem) > 0, "%s", problem.message);
		assert_same(actual, dots);
		free(file.at);
	}
}
END_TEST

START_TEST(a_file_cut_anywhere_is_refused_as_that)
{
	struct file file = small_jpeg(kinds[_i]);
	struct bitmap dots = blank(9, 6);
	struct problem problem;

	for (size_t kept = 3; kept < file.size - END_MARK_BYTES; kept++)
		if (decode((struct file){ file.at, kept }, &dots, &problem) > 0 ||
		    !strstr(problem.message, "cut short"))
			ck_abort_msg("%zu of %lu bytes: %s", kept, file.size, problem.message);
	free(file.at);
}
END_TEST

START_TEST(a_cameras_frame_needs_no_end_mark)
{
	struct file file = small_jpeg(kinds[1]);
	struct bitmap whole = blank(9, 6), cut = whole;
	struct problem problem;

	ck_assert_int_gt(decode(file, &whole, &problem), 0);
	file.size -= END_MARK_BYTES;
	ck_assert_int_gt(decode(file, &cut, &problem), 0);
	assert_same(cut, whole);
	free(file.at);
}
END_TEST

START_TEST(a_phones_photo_is_decoded_in_steps)
{
	struct jpeg_kind kind = { .color = JCS_YCbCr, .progressive = _i };
	struct random random = { 1 };
	struct bitmap dots = noise(&random, 84, 63), actual = blank(84, 63);
	struct file file = make_jpeg(&dots, 48, kind); /* 4032x3024 */
	struct problem problem;

	ck_assert_int_gt(decode(file, &actual, &problem), kind.progressive ? 100 : 20);
	assert_same(actual, dots);
	free(file.at);
}
END_TEST

START_TEST(a_refusal_names_its_cause)
{
	const struct jpeg_kind plain = { .color = JCS_YCbCr };
	const struct jpeg_kind progressive = { .color = JCS_RGB, .progressive = true };
	const struct jpeg_kind arithmetic = { .color = JCS_YCbCr, .arithmetic = true };
	const struct jpeg_kind split = { .color = JCS_GRAYSCALE, .scans = LIMIT_JPEG_SCANS + 1 };
	struct file deep = small_jpeg(plain), lossless = small_jpeg(plain);

	assert_refused(with_size(small_jpeg(plain), 8000, 6000), PROBLEM_TOO_LARGE, "8000x6000");
	assert_refused(with_size(small_jpeg(plain), 65535, 1), PROBLEM_TOO_LARGE, "65535x1");
	assert_refused(with_size(small_jpeg(plain), 800, 600), PROBLEM_BAD_FIELD, "damaged");
	assert_refused(with_size(small_jpeg(progressive), 4032, 3024), PROBLEM_TOO_LARGE,
		       "needs 70 MiB");
	assert_refused(with_size(small_jpeg(arithmetic), 4032, 3024), PROBLEM_TOO_LARGE,
		       "arithmetic");
	assert_refused(small_jpeg(split), PROBLEM_TOO_LARGE, "scans");
	frame_header(deep)[FRAME_PRECISION] = 12;
	assert_refused(deep, PROBLEM_UNSUPPORTED, "12-bit");
	frame_header(lossless)[1] = 0xc3;
	assert_refused(lossless, PROBLEM_UNSUPPORTED, "lossless");
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("jpeg", &tests);

	tcase_add_loop_test(tests, every_kind_looks_as_it_does_in_the_file_at_every_reduction, 0,
			    ARRAY_SIZE(kinds));
	tcase_add_loop_test(tests, a_file_cut_anywhere_is_refused_as_that, 0, ARRAY_SIZE(kinds));
	tcase_add_test(tests, a_cameras_frame_needs_no_end_mark);
	tcase_add_loop_test(tests, a_phones_photo_is_decoded_in_steps, 0, 2);
	tcase_add_test(tests, a_refusal_names_its_cause);
	return suite;
}
