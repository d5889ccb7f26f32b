#include <math.h>
#include <png.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/draw/export.h"
#include "daemon/draw/scaler.h"
#include "protocol/limit.h"
#include "tests/draw/support.h"

struct png_kind {
	int color_type, depth;
};

static const struct png_kind png_kinds[] = {
	{ PNG_COLOR_TYPE_GRAY, 1 },	   { PNG_COLOR_TYPE_GRAY, 2 },
	{ PNG_COLOR_TYPE_GRAY, 4 },	   { PNG_COLOR_TYPE_GRAY, 8 },
	{ PNG_COLOR_TYPE_GRAY, 16 },	   { PNG_COLOR_TYPE_PALETTE, 1 },
	{ PNG_COLOR_TYPE_PALETTE, 2 },	   { PNG_COLOR_TYPE_PALETTE, 4 },
	{ PNG_COLOR_TYPE_PALETTE, 8 },	   { PNG_COLOR_TYPE_RGB, 8 },
	{ PNG_COLOR_TYPE_RGB, 16 },	   { PNG_COLOR_TYPE_GRAY_ALPHA, 8 },
	{ PNG_COLOR_TYPE_GRAY_ALPHA, 16 }, { PNG_COLOR_TYPE_RGBA, 8 },
	{ PNG_COLOR_TYPE_RGBA, 16 },
};

/* Each dot is a square of pixels, white if it is on. With a hole, black is transparent. */
struct png_recipe {
	const struct bitmap *dots;
	int zoom;
	struct png_kind kind;
	bool interlaced, hole;
};

static void write_rows(png_structp png, png_infop info, const struct png_recipe *recipe)
{
	int sample_bytes = recipe->kind.depth == 16 ? 2 : 1, zoom = recipe->zoom;
	size_t size = png_get_channels(png, info) * sample_bytes;
	uint8_t *row = calloc(recipe->dots->width * zoom, size);

	png_set_packing(png);
	for (int pass = png_set_interlace_handling(png); pass > 0; pass--) {
		for (int y = 0; y < recipe->dots->height * zoom; y++) {
			for (int x = 0; x < recipe->dots->width * zoom && y % zoom == 0; x++) {
				bool on = bitmap_get(recipe->dots, x / zoom, y / zoom);
				int white =
					recipe->kind.color_type == PNG_COLOR_TYPE_PALETTE ? 1 : 255;

				memset(row + x * size, on ? white : 0, size);
				if (recipe->kind.color_type & PNG_COLOR_MASK_ALPHA && !recipe->hole)
					memset(row + (x + 1) * size - sample_bytes, 255,
					       sample_bytes);
			}
			png_write_row(png, row);
		}
	}
	free(row);
}

static struct bytes make_png(struct png_recipe recipe)
{
	static const png_color palette[] = { { 0, 0, 0 }, { 255, 255, 255 } };
	png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
	png_infop info = png_create_info_struct(png);
	size_t size;
	char *bytes;
	FILE *file = open_memstream(&bytes, &size);

	png_init_io(png, file);
	png_set_IHDR(png, info, recipe.dots->width * recipe.zoom, recipe.dots->height * recipe.zoom,
		     recipe.kind.depth, recipe.kind.color_type, recipe.interlaced, 0, 0);
	if (recipe.kind.color_type == PNG_COLOR_TYPE_PALETTE)
		png_set_PLTE(png, info, palette, 2);
	if (recipe.hole && !(recipe.kind.color_type & PNG_COLOR_MASK_ALPHA))
		png_set_tRNS(png, info, &(png_byte){ 0 }, 1, &(png_color_16){ 0 });
	png_write_info(png, info);
	write_rows(png, info, &recipe);
	png_write_end(png, NULL);
	png_destroy_write_struct(&png, &info);
	fclose(file);
	return (struct bytes){ (uint8_t *)bytes, size };
}

/* With no box, it is fitted to the ground. */
static struct bitmap painted(struct bitmap ground, struct image_source source)
{
	struct problem problem;
	struct image *image;

	if (!source.w) {
		source.w = ground.width;
		source.h = ground.height;
	}
	ck_assert_msg(decode_image(&image, source, &problem) == 0, "%s", problem.message);
	image_paint(image, &ground, source.at);
	image_close(image);
	return ground;
}

static struct bitmap inverted(struct bitmap bitmap)
{
	draw_fill(&bitmap, rect_of(&bitmap), COLOR_INVERT);
	return bitmap;
}

START_TEST(every_kind_of_png_looks_as_it_does_in_the_file)
{
	struct random random = { _i };

	for (int round = 0; round < 24; round++) {
		/* In the smallest, some of the interlaced passes are empty. */
		int width = random_between(&random, 1, 2 + round), height = 1 + round % 11;
		struct bitmap dots = noise(&random, width, height);
		struct image_source source = { .data = make_png((struct png_recipe){
						       &dots, 1 + round % 3, png_kinds[_i],
						       round % 2, false }) };

		assert_same(painted(noise(&random, width, height), source), inverted(dots));
		source.negative_glass = true;
		assert_same(painted(noise(&random, width, height), source), dots);
		source.invert = true;
		assert_same(painted(noise(&random, width, height), source), inverted(dots));
		free((void *)source.data.at);
	}
}
END_TEST

START_TEST(an_icon_is_on_and_its_ground_is_left_alone)
{
	struct random random = { _i };
	struct bitmap icon = noise(&random, 20, 9), ground = noise(&random, 20, 9), both = ground;
	struct image_source source = { .data = make_png((struct png_recipe){
					       &icon, 2, png_kinds[_i], _i % 2, true }) };

	for (int y = 0; y < icon.height; y++)
		for (int x = 0; x < icon.width; x++)
			if (bitmap_get(&icon, x, y))
				bitmap_set(&both, x, y, true);
	assert_same(painted(ground, source), both);
	source.negative_glass = true;
	assert_same(painted(ground, source), both);
	source.invert = true;
	assert_same(painted(inverted(ground), source), inverted(both));
	free((void *)source.data.at);
}
END_TEST

/* Three pixels, painted on positive glass whose dots are all off or all on. */
static int painted_three(const struct pixel pixels[3], bool ground)
{
	png_image header = {
		.version = PNG_IMAGE_VERSION, .width = 3, .height = 1, .format = PNG_FORMAT_RGBA
	};
	uint8_t file[256];
	struct image_source source = { .data = { file, sizeof(file) }, .dither = DITHER_NONE };

	ck_assert(png_image_write_to_memory(&header, file, &source.data.size, 0, pixels, 0, NULL));
	return painted(ground ? inverted(blank(3, 1)) : blank(3, 1), source).rows[0][0];
}

static const struct pixel two_colours[][3] = {
	{ { 0, 0, 0, 255 }, { 255, 255, 255, 255 } },
	{ { 0, 0, 0, 255 }, { 255, 255, 255, 140 } },
	{ { 90, 90, 90, 140 }, { 160, 160, 160, 140 } },
};

START_TEST(a_picture_of_two_colours_is_no_icon_but_keeps_its_holes)
{
	ck_assert_int_eq(painted_three(two_colours[_i], false), 0x80);
	ck_assert_int_eq(painted_three(two_colours[_i], true), 0xa0);
}
END_TEST

/* An overshoot, a dark fringe and a light one. */
static const struct pixel resized_icons[][3] = {
	{ { 130, 200, 220, 255 }, { 150, 230, 253, 255 } },
	{ { 240, 240, 240, 255 }, { 150, 150, 150, 160 } },
	{ { 200, 130, 20, 255 }, { 220, 177, 108, 160 } },
};

START_TEST(resizing_leaves_an_icon_an_icon)
{
	ck_assert_int_eq(painted_three(resized_icons[_i], false), 0xc0);
}
END_TEST

START_TEST(the_largest_picture_is_decoded_in_steps)
{
	struct random random = { 1 };
	struct bitmap dots = noise(&random, 128, 128), actual = blank(128, 128);
	struct bytes file = make_png((struct png_recipe){ &dots, 32, png_kinds[0], true, false });
	struct image_source source = { .data = file, .w = 240, .h = 128, .negative_glass = true };
	struct problem problem;
	struct image *image;
	int steps = 0;

	ck_assert_int_eq(image_open(&image, &source, &problem), 0);
	ck_assert_int_eq(image_pixels(image), LIMIT_IMAGE_PIXELS);
	while (image_step(image, &problem) == -EAGAIN)
		steps++;
	ck_assert_int_gt(steps, 200);
	assert_rect(image_bounds(image), rect_of(&dots));
	image_paint(image, &actual, source.at);
	assert_same(actual, dots);
	image_close(image);
	free((void *)file.at);
}
END_TEST

/* Dark, light, dark over light, dark, light. */
static const struct bytes pnm_files[] = {
	BYTES("P1\n# a comment\n3 2\n101 0 1\n0"),
	BYTES("P4 3 2\n\xbf\x40"),
	BYTES("P2 3#\n2 15 0 15 0 15 0 15"),
	BYTES("P3 3 2 9 0 0 0 9 9 9 0 0 9  9 9 0 9 0 0 0 9 9\n"),
	BYTES("P5 3 2 255\n\n\xff\0\xff\0\xff"),
	BYTES("P5 3 2 65535\n\0\xff\xff\0\0\0\xff\xff\0\0\xff\xff"),
	BYTES("P6 3 2 1\n\0\0\0\1\1\1\0\0\0\1\1\1\0\0\0\1\1\1"),
};

START_TEST(only_a_pbm_is_the_same_dots_on_either_glass)
{
	struct bitmap expected = { 3, 2, { { 0xa0 }, { 0x40 } } };
	struct image_source source = { .data = pnm_files[_i], .dither = DITHER_NONE };

	assert_same(painted(blank(3, 2), source), expected);
	source.negative_glass = true;
	assert_same(painted(blank(3, 2), source), _i < 2 ? expected : inverted(expected));
}
END_TEST

START_TEST(dithering_keeps_the_tone)
{
	for (int grey = 0; grey <= 255; grey += 15) {
		uint8_t file[16 + 64 * 64];
		int header = sprintf((char *)file, "P5 64 64 255\n");
		struct image_source source = { .data = { file, sizeof(file) }, .dither = _i };
		double expected = _i == DITHER_NONE ? grey < 128 : 1 - grey / 255.0;
		struct bitmap bitmap;

		memset(file + header, grey, sizeof(file) - header);
		bitmap = painted(blank(64, 64), source);
		ck_assert_double_eq_tol(count_dots(&bitmap) / 4096.0, expected,
					grey % 255 ? 0.015 : 1e-9);
	}
}
END_TEST

/* How much of a dot a pixel covers, along one axis. */
static double overlap(int pixel, int dot, int pixels, int dots)
{
	double size = (double)dots / pixels;

	return fmax(fmin((pixel + 1) * size, dot + 1) - fmax(pixel * size, dot), 0);
}

START_TEST(scaling_averages_over_areas)
{
	struct random random = { _i };
	struct size from = { random_between(&random, 1, 30), random_between(&random, 1, 30) };
	struct size to = { random_between(&random, 1, from.w), random_between(&random, 1, from.h) };
	struct rect window = { to.w / 3, to.h / 3, to.w - to.w / 2, to.h - to.h / 2 };
	struct scaler *scaler = scaler_new(from, to, window);
	struct pixel pixels[30][30];

	for (int y = 0; y < from.h; y++) {
		for (int x = 0; x < from.w; x++) {
			uint8_t grey = random_next(&random);

			pixels[y][x] = (struct pixel){ grey, grey, grey, 255 };
		}
		scaler_add(scaler, &(struct pixel_run){
					   .at = pixels[y], .count = from.w, .y = y, .step = 1 });
	}
	for (int dot = 0; dot < window.w * window.h; dot++) {
		struct point at = { dot % window.w, dot / window.w };
		double mean = 0;

		for (int y = 0; y < from.h; y++)
			for (int x = 0; x < from.w; x++)
				mean += pixels[y][x].red *
					overlap(x, window.x + at.x, from.w, to.w) *
					overlap(y, window.y + at.y, from.h, to.h);
		ck_assert_double_eq_tol(scaler_shade(scaler, at.x, at.y).light, mean, 0.51);
	}
	scaler_free(scaler);
}
END_TEST

START_TEST(a_picture_larger_than_the_glass_can_be_panned)
{
	struct random random = { 1 };
	struct bitmap dots = noise(&random, 200, 100), expected = blank(60, 30);
	struct bytes file = make_png((struct png_recipe){ &dots, 4, png_kinds[0], false, false });
	struct image_source source = { .data = file, .w = 400, .h = 4096, .at = { -300, -150 } };

	for (int y = 0; y < expected.height; y++)
		for (int x = 0; x < expected.width; x++)
			bitmap_set(&expected, x, y, !bitmap_get(&dots, 150 + x / 2, 75 + y / 2));
	assert_same(painted(blank(60, 30), source), expected);
	free((void *)file.at);
}
END_TEST

START_TEST(an_exported_bitmap_reads_back_anywhere)
{
	const struct module_look look = { .on_color = 0x102030, .off_color = 0xc0f0c0 };
	struct random random = { _i };

	for (int round = 0; round < 20; round++) {
		struct bitmap dots = noise(&random, 21 + round, 13),
			      ground = noise(&random, 40, 20);
		struct bitmap expected = ground;
		struct image_source source = { .format =
						       _i == SNAPSHOT_RAW ? IMAGE_RAW : IMAGE_AUTO,
					       .w = dots.width,
					       .h = dots.height,
					       .at = { 3 * round - 25, round - 8 },
					       .dither = DITHER_NONE };

		source.data.at = export_bitmap(&dots, _i, &look, &source.data.size);
		draw_copy(&expected, source.at, &dots, rect_of(&dots));
		assert_same(painted(ground, source), expected);
		free((void *)source.data.at);
	}
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("image", &tests);
	const int kinds = ARRAY_SIZE(png_kinds), files = ARRAY_SIZE(pnm_files);

	tcase_add_loop_test(tests, every_kind_of_png_looks_as_it_does_in_the_file, 0, kinds);
	tcase_add_loop_test(tests, an_icon_is_on_and_its_ground_is_left_alone, 0, kinds);
	tcase_add_loop_test(tests, a_picture_of_two_colours_is_no_icon_but_keeps_its_holes, 0,
			    ARRAY_SIZE(two_colours));
	tcase_add_loop_test(tests, resizing_leaves_an_icon_an_icon, 0, ARRAY_SIZE(resized_icons));
	tcase_add_test(tests, the_largest_picture_is_decoded_in_steps);
	tcase_add_loop_test(tests, only_a_pbm_is_the_same_dots_on_either_glass, 0, files);
	tcase_add_loop_test(tests, dithering_keeps_the_tone, 0, DITHER_NONE + 1);
	tcase_add_loop_test(tests, scaling_averages_over_areas, 0, 30);
	tcase_add_test(tests, a_picture_larger_than_the_glass_can_be_panned);
	tcase_add_loop_test(tests, an_exported_bitmap_reads_back_anywhere, 0, SNAPSHOT_RAW + 1);
	return suite;
}
