/*
 * PNG, JPEG, PNM and raw pictures. An input is a file, then the bytes of struct options. A PNG's
 * checksums are put right, and a chunk named "rows" is compressed into an IDAT, so that mutations
 * reach the pixels.
 */
#include <endian.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <zlib.h>

#include "common/array.h"
#include "daemon/draw/image.h"
#include "tests/fuzz/fuzz.h"

#define PNG_SIGNATURE "\x89PNG\r\n\x1a\n"
#define WORD_BYTES ((size_t)4) /* A chunk's length, its type and its CRC. */

struct options {
	uint8_t w, h;
	int8_t x, y;
	uint8_t format, dither, flags;
};

enum flag { INVERT = 1, NEGATIVE_GLASS = 2, LARGE_BOX = 4, LEAVE_DAMAGED = 8 };

#define FLAGS_SCALE_SHIFT 4

static void put_word(FILE *out, uint32_t word)
{
	fwrite(&(uint32_t){ htobe32(word) }, 1, WORD_BYTES, out);
}

static void put_chunk(FILE *out, const void *type, const uint8_t *data, size_t size)
{
	put_word(out, size);
	fwrite(type, 1, WORD_BYTES, out);
	fwrite(data, 1, size, out);
	put_word(out, crc32_z(crc32_z(0, type, WORD_BYTES), data, size));
}

static void put_rows(FILE *out, const uint8_t *rows, size_t size)
{
	uLongf room = compressBound(size);
	uint8_t *packed = malloc(room);

	require(packed && compress2(packed, &room, rows, size, Z_NO_COMPRESSION) == Z_OK,
		"out of memory");
	put_chunk(out, "IDAT", packed, room);
	free(packed);
}

static void mend_png(FILE *out, const uint8_t *at, const uint8_t *end)
{
	while ((size_t)(end - at) >= 3 * WORD_BYTES) {
		const uint8_t *type = at + WORD_BYTES, *data = type + WORD_BYTES;
		uint32_t size;

		memcpy(&size, at, WORD_BYTES);
		size = MIN(be32toh(size), end - data - WORD_BYTES);
		if (memcmp(type, "rows", WORD_BYTES) == 0)
			put_rows(out, data, size);
		else
			put_chunk(out, type, data, size);
		at = data + size + WORD_BYTES;
	}
	fwrite(at, 1, end - at, out);
}

/* The caller frees the file. */
static uint8_t *make_file(const uint8_t *data, size_t *size, bool mend)
{
	size_t signature = strlen(PNG_SIGNATURE), input_size = *size;
	uint8_t *file;
	char *mended;
	FILE *out;

	if (!mend || input_size < signature || memcmp(data, PNG_SIGNATURE, signature) != 0)
		return exact_copy(data, input_size);
	out = open_memstream(&mended, size);
	require(out, "out of memory");
	fputs(PNG_SIGNATURE, out);
	mend_png(out, data + signature, data + input_size);
	fclose(out);
	file = exact_copy(mended, *size);
	free(mended);
	return file;
}

/* The glass is narrower and lower than a bitmap, so that a dot beyond its edge can be seen. */
static void check_painting(const struct image *image, const struct image_source *source)
{
	struct rect bounds = image_bounds(image);
	struct bitmap glass;

	require(source->format == IMAGE_RAW || (bounds.w <= source->w && bounds.h <= source->h),
		"%dx%d dots overflow their box", bounds.w, bounds.h);
	bitmap_init(&glass, 61, 30);
	image_paint(image, &glass, source->at);
	draw_fill(&glass, (struct rect){ source->at.x, source->at.y, bounds.w, bounds.h },
		  COLOR_OFF);
	require(memcmp(glass.rows, (struct bitmap){ 0 }.rows, sizeof(glass.rows)) == 0,
		"a dot was painted outside the picture or the glass");
}

static void decode(const struct image_source *source)
{
	struct problem problem = { 0 };
	struct image *image;
	int err = image_open(&image, source, &problem);

	if (err == 0)
		do
			err = image_step(image, &problem);
		while (err == -EAGAIN);
	if (err == 0)
		check_painting(image, source);
	else
		require_sound_problem(&problem);
	image_close(image);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const enum image_format formats[] = { IMAGE_AUTO, IMAGE_PNG, IMAGE_PNM, IMAGE_RAW };
	static const enum dither dithers[] = { DITHER_DIFFUSION, DITHER_ORDERED, DITHER_NONE };
	struct options options;
	uint8_t *file;
	int scale;

	if (size < sizeof(options))
		return 0;
	size -= sizeof(options);
	memcpy(&options, data + size, sizeof(options));
	scale = options.flags & LARGE_BOX ? 16 : 1;
	file = make_file(data, &size, !(options.flags & LEAVE_DAMAGED));
	decode(&(struct image_source){
		.data = { file, size },
		.format = formats[options.format % ARRAY_SIZE(formats)],
		.w = options.w * scale,
		.h = options.h * scale,
		.at = { options.x * scale, options.y * scale },
		.scale = options.flags >> FLAGS_SCALE_SHIFT,
		.dither = dithers[options.dither % ARRAY_SIZE(dithers)],
		.invert = options.flags & INVERT,
		.negative_glass = options.flags & NEGATIVE_GLASS,
	});
	free(file);
	return 0;
}
