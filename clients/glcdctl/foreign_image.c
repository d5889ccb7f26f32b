#include "clients/glcdctl/foreign_image.h"

#include <stb_image.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

/* Places in the files. */
#define GIF_WIDTH 6
#define GIF_HEIGHT 8
#define BMP_HEADER_SIZE 14
#define BMP_OS2_DEPTH 24
#define BMP_DEPTH 28
#define BMP_COMPRESSION 30

enum bmp_header_size { BMP_OS2_1 = 12, BMP_OS2_2_SHORT = 16, BMP_OS2_2 = 64 };
enum bmp_compression { BMP_RLE8 = 1, BMP_RLE4 = 2, BMP_JPEG = 4, BMP_PNG = 5 };

struct stb_reader {
	const char *name;
	struct bytes rest;
	bool starved; /* stb_image makes up what a file that is cut short lacks. */
	struct size size;
	struct pixel *pixels;
	int y;
};

/* Little-endian, of 16 bits. What lies outside the file reads as 0. */
static int number_at(struct bytes data, size_t offset)
{
	return offset + 2 <= data.size ? data.at[offset] | data.at[offset + 1] << 8 : 0;
}

static bool is_gif(struct bytes data)
{
	return data.size >= 4 && memcmp(data.at, "GIF8", 4) == 0;
}

static bool is_bmp(struct bytes data)
{
	return data.size >= 2 && memcmp(data.at, "BM", 2) == 0;
}

static int open_any(void **state, const char *name, struct bytes data, struct size size,
		    struct problem *problem)
{
	struct stb_reader *reader;

	if (size.w < 1 || size.h < 1)
		return problem_set(problem, PROBLEM_BAD_FIELD, "data",
				   "the %s is damaged: its header has no width and height", name);
	reader = malloc(sizeof(*reader));
	if (!reader)
		return problem_no_memory(problem);
	*reader = (struct stb_reader){ .name = name, .rest = data, .size = size };
	*state = reader;
	return 0;
}

static int open_gif(void **state, struct bytes data, struct image_header *header,
		    struct problem *problem)
{
	*state = NULL;
	header->size = (struct size){ number_at(data, GIF_WIDTH), number_at(data, GIF_HEIGHT) };
	return open_any(state, "GIF", data, header->size, problem);
}

/* Returns NULL for a kind that stb_image reads rightly. */
static const char *unreadable_kind(struct bytes data)
{
	int header_size = number_at(data, BMP_HEADER_SIZE);
	int compression = number_at(data, BMP_COMPRESSION);

	if (header_size == BMP_OS2_1 && number_at(data, BMP_OS2_DEPTH) == 24)
		return NULL;
	if (header_size == BMP_OS2_1 || header_size == BMP_OS2_2_SHORT || header_size == BMP_OS2_2)
		return "is in the format of OS/2";
	if (compression == BMP_RLE8 || compression == BMP_RLE4)
		return "has run-length compression";
	if (compression == BMP_JPEG || compression == BMP_PNG)
		return "has JPEG or PNG compression";
	if (number_at(data, BMP_DEPTH) == 2 || number_at(data, BMP_DEPTH) == 64)
		return "has 2 or 64 bits a pixel";
	return NULL;
}

static int open_bmp(void **state, struct bytes data, struct image_header *header,
		    struct problem *problem)
{
	const char *kind = unreadable_kind(data);
	int w = 0, h = 0, channels;

	*state = NULL;
	if (kind)
		return problem_set(problem, PROBLEM_UNSUPPORTED, "data",
				   "the BMP %s, which glcdctl does not read; save it as PNG", kind);
	(void)stbi_info_from_memory(data.at, (int)data.size, &w, &h, &channels);
	/* The height is negative if the top row comes first. */
	header->size = (struct size){ w, (int)MIN(llabs(h), INT_MAX) };
	return open_any(state, "BMP", data, header->size, problem);
}

static void on_skip(void *state, int wanted)
{
	struct stb_reader *reader = state;
	size_t size = MIN((size_t)wanted, reader->rest.size);

	reader->rest = (struct bytes){ reader->rest.at + size, reader->rest.size - size };
}

static int on_read(void *state, char *bytes, int wanted)
{
	struct stb_reader *reader = state;
	int size = (int)MIN((size_t)wanted, reader->rest.size);

	memcpy(bytes, reader->rest.at, size);
	on_skip(reader, size);
	reader->starved |= size == 0 && wanted > 0;
	return size;
}

static int on_ended(void *state)
{
	const struct stb_reader *reader = state;

	return reader->rest.size == 0;
}

static int load(struct stb_reader *reader, struct problem *problem)
{
	static const stbi_io_callbacks callbacks = { on_read, on_skip, on_ended };
	int w = 0, h = 0, channels;

	reader->pixels = (struct pixel *)stbi_load_from_callbacks(&callbacks, reader, &w, &h,
								  &channels, STBI_rgb_alpha);
	if (reader->starved)
		return problem_set(problem, PROBLEM_BAD_FIELD, "data",
				   "the %s is damaged: it is cut short", reader->name);
	if (!reader->pixels || w != reader->size.w || h != reader->size.h)
		return problem_set(problem, PROBLEM_BAD_FIELD, "data", "the %s cannot be read: %s",
				   reader->name,
				   reader->pixels ? "it has two sizes" : stbi_failure_reason());
	return 0;
}

static int read_any(void *state, struct pixel *pixels, struct pixel_run *run,
		    struct problem *problem)
{
	struct stb_reader *reader = state;
	size_t width = reader->size.w;
	int err = reader->pixels ? 0 : load(reader, problem);

	if (err < 0)
		return err;
	memcpy(pixels, reader->pixels + reader->y * width, width * sizeof(*pixels));
	*run = (struct pixel_run){ .count = reader->size.w, .y = reader->y++, .step = 1 };
	return reader->y < reader->size.h;
}

static void close_any(void *state)
{
	struct stb_reader *reader = state;

	if (reader)
		stbi_image_free(reader->pixels);
	free(reader);
}

const struct image_decoder *foreign_decoder_for(struct bytes data)
{
	static const struct image_decoder gif = { .open = open_gif,
						  .read = read_any,
						  .close = close_any };
	static const struct image_decoder bmp = { .open = open_bmp,
						  .read = read_any,
						  .close = close_any };

	if (is_gif(data))
		return &gif;
	return is_bmp(data) ? &bmp : NULL;
}
