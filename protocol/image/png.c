#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/image/decoder.h"

#define SIGNATURE_BYTES 8
#define ADAM7_PASSES 7

/* libpng inflates all that follows the last row, and a byte of it can stand for a thousand. */
#define MAX_TRAILING_BYTES 1024

struct png_reader {
	png_structp png;
	png_infop info;
	struct bytes rest;
	struct problem *problem;
	struct size size;
	bool interlaced, started;
	int pass, row; /* What comes next. */
	int rows_left;
	size_t trailing_bytes;
};

static bool recognises(struct bytes data)
{
	return data.size >= SIGNATURE_BYTES && png_sig_cmp(data.at, 0, SIGNATURE_BYTES) == 0;
}

static void on_error(png_structp png, const char *message)
{
	const struct png_reader *reader = png_get_error_ptr(png);

	problem_describe(reader->problem, PROBLEM_BAD_FIELD, "data", "the PNG is damaged: %s",
			 message);
	png_longjmp(png, 1);
}

static void on_warning(png_structp png, const char *message)
{
	(void)png;
	(void)message;
}

static void on_read(png_structp png, png_bytep bytes, size_t size)
{
	struct png_reader *reader = png_get_io_ptr(png);

	if (size > reader->rest.size)
		png_error(png, "it is cut short");
	if (reader->started && reader->rows_left == 0)
		reader->trailing_bytes += size;
	if (reader->trailing_bytes > MAX_TRAILING_BYTES)
		png_error(png, "it holds more pixels than its header says");
	memcpy(bytes, reader->rest.at, size);
	reader->rest.at += size;
	reader->rest.size -= size;
}

static void on_row(png_structp png, png_row_infop row, png_bytep bytes)
{
	struct png_reader *reader = png_get_io_ptr(png);

	(void)row;
	(void)bytes;
	reader->rows_left--;
}

static int read_header(struct png_reader *reader)
{
	if (setjmp(png_jmpbuf(reader->png)))
		return -EINVAL;
	png_set_read_fn(reader->png, reader, on_read);
	png_set_compression_buffer_size(reader->png, MAX_TRAILING_BYTES / 2);
	png_set_user_limits(reader->png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	/* Skips every chunk that the pixels do not need: texts and profiles are compressed too. */
	png_set_keep_unknown_chunks(reader->png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
	png_read_info(reader->png, reader->info);

	reader->size.w = png_get_image_width(reader->png, reader->info);
	reader->size.h = png_get_image_height(reader->png, reader->info);
	reader->interlaced =
		png_get_interlace_type(reader->png, reader->info) != PNG_INTERLACE_NONE;
	return 0;
}

static int open_png(void **state, struct bytes data, struct image_header *header,
		    struct problem *problem)
{
	struct png_reader *reader = calloc(1, sizeof(*reader));
	int err;

	*state = reader;
	if (!reader)
		return problem_no_memory(problem);
	reader->rest = data;
	reader->problem = problem;
	reader->png = png_create_read_struct(PNG_LIBPNG_VER_STRING, reader, on_error, on_warning);
	reader->info = png_create_info_struct(reader->png);
	if (!reader->info)
		return problem_no_memory(problem);
	err = read_header(reader);
	header->size = reader->size;
	return err;
}

/* The rows of an interlaced file are taken as they come, so no whole picture is ever held. */
static int rows_in_pass(const struct png_reader *reader, unsigned int pass)
{
	if (!reader->interlaced)
		return pass == 0 ? reader->size.h : 0;
	return PNG_PASS_COLS(reader->size.w, pass) ? PNG_PASS_ROWS(reader->size.h, pass) : 0;
}

static struct pixel_run next_run(struct png_reader *reader)
{
	unsigned int pass;
	int row;

	for (; reader->row == rows_in_pass(reader, reader->pass); reader->pass++)
		reader->row = 0;
	pass = reader->pass;
	row = reader->row++;
	if (!reader->interlaced)
		return (struct pixel_run){ .count = reader->size.w, .y = row, .step = 1 };
	return (struct pixel_run){
		.count = PNG_PASS_COLS(reader->size.w, pass),
		.x = PNG_PASS_START_COL(pass),
		.y = PNG_ROW_FROM_PASS_ROW(row, pass),
		.step = PNG_PASS_COL_OFFSET(pass),
	};
}

/* This allocates rows, so it waits until the size has been checked. */
static void start(struct png_reader *reader)
{
	png_set_expand(reader->png);
	png_set_scale_16(reader->png);
	png_set_gray_to_rgb(reader->png);
	png_set_add_alpha(reader->png, 0xff, PNG_FILLER_AFTER);
	png_set_read_user_transform_fn(reader->png, on_row);
	png_read_update_info(reader->png, reader->info);
	for (int pass = 0; pass < ADAM7_PASSES; pass++)
		reader->rows_left += rows_in_pass(reader, pass);
	reader->started = true;
}

static int read_png(void *state, struct pixel *pixels, struct pixel_run *run,
		    struct problem *problem)
{
	struct png_reader *reader = state;

	reader->problem = problem;
	if (setjmp(png_jmpbuf(reader->png)))
		return -EINVAL;
	if (!reader->started)
		start(reader);
	png_read_row(reader->png, (png_bytep)pixels, NULL);
	*run = next_run(reader);
	return reader->rows_left > 0;
}

static void close_png(void *state)
{
	struct png_reader *reader = state;

	if (reader)
		png_destroy_read_struct(&reader->png, &reader->info, NULL);
	free(reader);
}

const struct image_decoder image_png = {
	.format = IMAGE_PNG,
	.name = "PNG",
	.recognises = recognises,
	.open = open_png,
	.read = read_png,
	.close = close_png,
};
