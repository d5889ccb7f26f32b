#include "clients/glcdctl/picture.h"

#include <ctype.h>
#include <errno.h>
#include <stb_image.h>
#include <stb_image_write.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/stat.h>

#include "clients/glcdctl/exif.h"
#include "common/array.h"
#include "common/text_file.h"
#include "protocol/base64.h"
#include "protocol/limit.h"

#define FILE_MAX_MIB 256
#define DECODED_MAX_PIXELS (1 << 28)
#define OTHER_FIELDS_BYTES 4096
#define SENT_MAX_BYTES ((size_t)(LIMIT_MESSAGE_BYTES - OTHER_FIELDS_BYTES) / 4 * 3)

/* Twice the widest glass, and small enough for a message even if it does not compress. */
#define SENT_MAX_SIDE 512

struct file {
	const char *name;
	uint8_t *bytes;
	size_t size;
};

struct pixel {
	uint8_t grey, alpha;
};

struct raster {
	struct pixel *pixels;
	int w, h;
};

struct format {
	const char *magic, *name;
	bool native; /* The daemon reads it. */
};

static const struct format formats[] = {
	{ "\x89PNG", "PNG", true }, { "\xff\xd8\xff", "JPEG", false },
	{ "GIF8", "GIF", false },   { "BM", "BMP", false },
	{ "P1", "PBM", true },	    { "P2", "PGM", true },
	{ "P3", "PPM", true },	    { "P4", "PBM", true },
	{ "P5", "PGM", true },	    { "P6", "PPM", true },
};

static int read_stream(FILE *in, struct file *file)
{
	for (size_t capacity = 1 << 16; !feof(in); capacity *= 2) {
		uint8_t *grown =
			capacity > FILE_MAX_MIB << 20 ? NULL : realloc(file->bytes, capacity);

		if (!grown)
			return -EFBIG;
		file->bytes = grown;
		file->size += fread(grown + file->size, 1, capacity - file->size, in);
		if (ferror(in))
			return -errno;
	}
	return 0;
}

static enum status read_file(const char *path, struct file *file)
{
	FILE *in = path ? fopen(path, "rbe") : stdin;
	int err = in ? read_stream(in, file) : -errno;

	if (in && path)
		fclose(in);
	if (err < 0)
		return fail(STATUS_FAILED, "cannot read %s: %s", file->name, strerror(-err));
	return file->size ? STATUS_OK : fail(STATUS_FAILED, "%s is empty", file->name);
}

static const struct format *recognise(const struct file *file)
{
	for (const struct format *at = formats; at < formats + ARRAY_SIZE(formats); at++)
		if (file->size >= strlen(at->magic) &&
		    memcmp(file->bytes, at->magic, strlen(at->magic)) == 0)
			return at;
	return NULL;
}

/* A PBM, PGM or PPM that is written as text may have come through an editor. */
static void reread_as_text(const char *path, struct file *file)
{
	struct reason reason;
	struct stat about;
	char *text;

	if (!path || stat(path, &about) < 0 || !S_ISREG(about.st_mode) ||
	    text_file_load(path, (size_t)FILE_MAX_MIB << 20, &text, &reason) < 0)
		return;
	free(file->bytes);
	file->bytes = (uint8_t *)text;
	file->size = strlen(text);
}

/* As the header says, or 0 if stb_image cannot read it. */
static int64_t count_pixels(const struct file *file)
{
	int w, h, channels;

	if (!stbi_info_from_memory(file->bytes, (int)file->size, &w, &h, &channels))
		return 0;
	return llabs((int64_t)w * h);
}

/* stb_image makes up what a GIF or a BMP that is cut short lacks, so its reading is watched. */
struct feed {
	const struct file *file;
	size_t used;
	bool starved;
};

static int feed_read(void *user, char *bytes, int wanted)
{
	struct feed *feed = user;
	size_t size = MIN((size_t)wanted, feed->file->size - feed->used);

	memcpy(bytes, feed->file->bytes + feed->used, size);
	feed->used += size;
	feed->starved |= size == 0 && wanted > 0;
	return (int)size;
}

static void feed_skip(void *user, int size)
{
	struct feed *feed = user;

	feed->used += MIN((size_t)size, feed->file->size - feed->used);
}

static int feed_ended(void *user)
{
	const struct feed *feed = user;

	return feed->used == feed->file->size;
}

/* stb_image misreads samples whose maximum is not 255, and does not notice if some are missing. */
static bool is_plain_pnm(const struct file *file)
{
	const uint8_t *at = file->bytes + 2, *end = file->bytes + file->size;
	int64_t bytes = count_pixels(file) * (file->bytes[1] == '6' ? 3 : 1);
	int number = 0;

	for (int i = 0; i < 3; i++) { /* The width, the height and the maximum. */
		for (bool comment = false; at < end && (comment || !isdigit(*at)); at++)
			comment = *at == '#' || (comment && *at != '\n' && *at != '\r');
		for (number = 0; at < end && isdigit(*at); at++)
			number = MIN(number, UINT16_MAX) * 10 + *at - '0';
	}
	return number == UINT8_MAX && end - at > bytes;
}

/* The pixels, which stbi_image_free() releases, are NULL if the file cannot be read to its end. */
static struct raster decode(const struct file *file)
{
	static const stbi_io_callbacks callbacks = { feed_read, feed_skip, feed_ended };
	struct feed feed = { .file = file };
	int w = 0, h = 0, channels = 0;
	void *pixels;

	if (file->bytes[0] == 'P' && !is_plain_pnm(file))
		return (struct raster){ 0 };
	pixels = stbi_load_from_callbacks(&callbacks, &feed, &w, &h, &channels, STBI_grey_alpha);
	if (feed.starved || w < 1 || h < 1) {
		stbi_image_free(pixels);
		pixels = NULL;
	}
	return (struct raster){ pixels, w, h };
}

/* The mean of a square, in which what is transparent has no say about the grey. */
static struct pixel average(const struct raster *raster, int left, int top, int side)
{
	uint64_t grey = 0, alpha = 0, count = 0;

	for (int y = top; y < MIN(top + side, raster->h); y++) {
		for (int x = left; x < MIN(left + side, raster->w); x++, count++) {
			struct pixel pixel = raster->pixels[(size_t)y * raster->w + x];

			grey += (uint64_t)pixel.grey * pixel.alpha;
			alpha += pixel.alpha;
		}
	}
	return alpha ? (struct pixel){ grey / alpha, alpha / count } : (struct pixel){ 0 };
}

/* Scales down by a whole factor and undoes the orientation. The pixels are NULL without memory. */
static struct raster shrink_upright(const struct raster *from, int orientation)
{
	static const struct {
		bool mirror_x, mirror_y, transpose;
	} moves[] = {
		[2] = { true, false, false }, [3] = { true, true, false },
		[4] = { false, true, false }, [5] = { false, false, true },
		[6] = { false, true, true },  [7] = { true, true, true },
		[8] = { true, false, true },
	};
	int factor = howmany(MAX(from->w, from->h), SENT_MAX_SIDE);
	int w = howmany(from->w, factor), h = howmany(from->h, factor);
	bool transpose = moves[orientation].transpose;
	struct raster to = { calloc((size_t)w * h, sizeof(*to.pixels)), transpose ? h : w,
			     transpose ? w : h };

	for (int y = 0; to.pixels && y < h; y++) {
		for (int x = 0; x < w; x++) {
			int across = moves[orientation].mirror_x ? w - 1 - x : x;
			int down = moves[orientation].mirror_y ? h - 1 - y : y;

			to.pixels[transpose ? across * h + down : down * w + across] =
				average(from, x * factor, y * factor, factor);
		}
	}
	return to;
}

/* stb_image_write hands over a PNG in one piece. */
static void encode_png(void *base64, void *png, int size)
{
	*(char **)base64 = base64_encode(png, size);
}

static enum status convert(char **base64, const struct file *file, const struct format *format)
{
	struct raster full, small;

	if (count_pixels(file) > DECODED_MAX_PIXELS)
		return fail(STATUS_FAILED, "%s has more than the limit of %d pixels", file->name,
			    DECODED_MAX_PIXELS);
	full = decode(file);
	if (!full.pixels) {
		return fail(STATUS_FAILED, "%s is a damaged or unsupported %s file%s", file->name,
			    format->name,
			    format->native ? ", and too large to send as it is; save it as PNG"
					   : "");
	}
	small = shrink_upright(&full, exif_orientation(file->bytes, file->size));
	if (small.pixels)
		stbi_write_png_to_func(encode_png, base64, small.w, small.h, STBI_grey_alpha,
				       small.pixels, 0);
	stbi_image_free(full.pixels);
	free(small.pixels);
	return STATUS_OK;
}

static enum status encode(char **base64, const struct file *file, bool raw)
{
	const struct format *format = recognise(file);
	bool fits = file->size <= SENT_MAX_BYTES;

	if (raw && !fits)
		return fail(STATUS_FAILED, "%s is longer than the %zu bytes that a request holds",
			    file->name, SENT_MAX_BYTES);
	if (!raw && !format)
		return fail(STATUS_FAILED, "%s is not a PNG, JPEG, GIF, BMP, PBM, PGM or PPM file",
			    file->name);
	if (!raw && !(format->native && fits && count_pixels(file) <= LIMIT_IMAGE_PIXELS))
		return convert(base64, file, format);
	*base64 = base64_encode(file->bytes, file->size);
	return STATUS_OK;
}

enum status picture_load(char **base64, const char *argument, bool raw)
{
	struct file file = { .name = input_name(argument) };
	enum status status = read_file(input_path(argument), &file);

	*base64 = NULL;
	if (status == STATUS_OK && !raw && !recognise(&file))
		reread_as_text(input_path(argument), &file);
	if (status == STATUS_OK)
		status = encode(base64, &file, raw);
	free(file.bytes);
	return status == STATUS_OK && !*base64 ? fail_no_memory() : status;
}
