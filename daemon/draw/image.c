#include "daemon/draw/image.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "common/array.h"
#include "daemon/draw/dither.h"
#include "daemon/draw/image_decoder.h"
#include "protocol/limit.h"

#define STEP_PIXELS 65536
#define ROW_COST_PIXELS 32 /* What a row costs however short it is. */

struct image {
	struct image_source source;
	struct image_header header;
	struct size size;   /* In dots. */
	struct rect window; /* The part of those that is kept. */
	struct bitmap dots, opaque;

	/* While it is being decoded. */
	const struct image_decoder *decoder;
	void *state;
	struct scaler *scaler;
	struct pixel *row;
};

static const struct image_decoder *const decoders[] = { &image_png, &image_pnm };

/* What people are likely to send by mistake. */
static const struct {
	const char *magic, *description;
} foreign_formats[] = {
	{ "\xff\xd8\xff", "a JPEG, which \"glcdctl image FILE\" can convert and send" },
	{ "GIF8", "a GIF, which \"glcdctl image FILE\" can convert and send" },
	{ "BM", "a BMP, which \"glcdctl image FILE\" can convert and send" },
	{ "RIFF", "a WebP or another RIFF file" },
	{ "<svg", "an SVG" },
	{ "<?xml", "an SVG or other XML" },
	{ "P7", "a PAM" },
};

static int refuse_format(struct bytes data, struct problem *problem)
{
	for (size_t i = 0; i < ARRAY_SIZE(foreign_formats); i++) {
		size_t size = strlen(foreign_formats[i].magic);

		if (data.size >= size && memcmp(data.at, foreign_formats[i].magic, size) == 0)
			return problem_set(problem, PROBLEM_UNSUPPORTED, "data",
					   "the daemon reads PNG and PNM; this is %s",
					   foreign_formats[i].description);
	}
	return problem_set(problem, PROBLEM_BAD_FIELD, "data",
			   "the image is %s; bare dots need \"format\":\"raw\", w and h",
			   data.size ? "not a PNG, PBM, PGM or PPM file" : "empty");
}

/* Keeps the proportions, and never enlarges. */
static struct size shrink_to_fit(struct size size, struct size box)
{
	if (box.w <= 0 || box.h <= 0)
		return (struct size){ 0 };
	if (size.w <= box.w && size.h <= box.h)
		return size;
	if (size.w * box.h > size.h * box.w)
		return (struct size){ box.w, MAX((size.h * box.w + size.w / 2) / size.w, 1) };
	return (struct size){ MAX((size.w * box.h + size.h / 2) / size.h, 1), box.h };
}

static void set_size(struct image *image, struct size size)
{
	struct point at = image->source.at;
	struct rect reach = { MAX(-at.x, 0), MAX(-at.y, 0), BITMAP_MAX_WIDTH, BITMAP_MAX_HEIGHT };

	image->size = size;
	image->window = rect_intersect(image_bounds(image), reach);
	bitmap_init(&image->dots, image->window.w, image->window.h);
	image->opaque = image->dots;
}

static int open_raw(struct image *image, struct problem *problem)
{
	const struct image_source *source = &image->source;
	size_t stride = (source->w + 7) / 8;

	if (source->w <= 0 || source->h <= 0)
		return problem_set(problem, PROBLEM_BAD_FIELD, source->w <= 0 ? "w" : "h",
				   "a raw image needs w and h of 1 or more");
	if (source->data.size != stride * source->h)
		return problem_set(problem, PROBLEM_BAD_FIELD, "data",
				   "the raw image has %zu bytes; %dx%d dots need %zu (%zu a row)",
				   source->data.size, source->w, source->h, stride * source->h,
				   stride);
	image->header.size = (struct size){ source->w, source->h };
	set_size(image, image->header.size);

	draw_fill(&image->opaque, rect_of(&image->opaque), COLOR_ON);
	for (int y = 0; y < image->window.h; y++) {
		const uint8_t *row = source->data.at + (image->window.y + y) * stride;

		for (int x = 0, from = image->window.x; x < image->window.w; x++, from++)
			bitmap_set(&image->dots, x, y, row[from / 8] & 0x80 >> from % 8);
	}
	return 0;
}

static int open_file(struct image *image, struct problem *problem)
{
	const struct image_source *source = &image->source;
	struct size size;
	int err;

	for (size_t i = 0; i < ARRAY_SIZE(decoders); i++)
		if (decoders[i]->recognises(source->data))
			image->decoder = decoders[i];
	if (!image->decoder)
		return refuse_format(source->data, problem);
	if (source->format != IMAGE_AUTO && source->format != image->decoder->format)
		return problem_set(problem, PROBLEM_BAD_FIELD, "format",
				   "the image is a %s, which is not what format says; leave it out",
				   image->decoder->name);
	err = image->decoder->open(&image->state, source->data, &image->header, problem);
	if (err < 0)
		return err;

	size = image->header.size;
	if (MAX(size.w, size.h) > LIMIT_IMAGE_SIDE || image_pixels(image) > LIMIT_IMAGE_PIXELS)
		return problem_set(problem, PROBLEM_TOO_LARGE, "data",
				   "the image is %dx%d; the limit is %ld pixels, and %d on a side",
				   size.w, size.h, LIMIT_IMAGE_PIXELS, LIMIT_IMAGE_SIDE);
	set_size(image, shrink_to_fit(size, (struct size){ source->w, source->h }));
	return 0;
}

int image_open(struct image **image, const struct image_source *source, struct problem *problem)
{
	int err;

	*image = calloc(1, sizeof(**image));
	if (!*image)
		return problem_no_memory(problem);
	(*image)->source = *source;
	err = source->format == IMAGE_RAW ? open_raw(*image, problem) : open_file(*image, problem);
	if (err < 0) {
		image_close(*image);
		*image = NULL;
	}
	return err;
}

static void stop_decoding(struct image *image)
{
	if (!image->decoder)
		return;
	image->decoder->close(image->state);
	scaler_free(image->scaler);
	free(image->row);
	image->decoder = NULL;
}

void image_close(struct image *image)
{
	if (image)
		stop_decoding(image);
	free(image);
}

long image_pixels(const struct image *image)
{
	return (long)image->header.size.w * image->header.size.h;
}

/* Shrinking makes thin strokes faint, so the threshold is half of the strongest. */
static void trace_icon(struct image *image)
{
	int strongest = 0;

	for (int y = 0; y < image->window.h; y++)
		for (int x = 0; x < image->window.w; x++)
			strongest = MAX(strongest, scaler_shade(image->scaler, x, y).alpha);
	for (int y = 0; y < image->window.h; y++)
		for (int x = 0; x < image->window.w; x++)
			bitmap_set(&image->dots, x, y,
				   scaler_shade(image->scaler, x, y).alpha > strongest / 2);
	image->opaque = image->dots;
}

static void dither_picture(struct image *image)
{
	bool light_is_on = image->header.ink || image->source.negative_glass;
	struct ditherer ditherer = { .method = image->source.dither };
	int levels[BITMAP_MAX_WIDTH];

	for (int y = 0; y < image->window.h; y++) {
		for (int x = 0; x < image->window.w; x++) {
			struct shade shade = scaler_shade(image->scaler, x, y);
			int level = light_is_on ? shade.light : 255 - shade.light;

			bitmap_set(&image->opaque, x, y, shade.alpha >= 128);
			levels[x] = shade.alpha >= 128 ? level : DITHER_SKIP;
		}
		dither_row(&ditherer, levels, &image->dots);
	}
}

int image_step(struct image *image, struct problem *problem)
{
	int more = 1;

	if (!image->decoder)
		return 0;
	if (!image->scaler)
		image->scaler = scaler_new(image->header.size, image->size, image->window);
	if (!image->row)
		image->row = calloc(image->header.size.w, sizeof(*image->row));
	if (!image->scaler || !image->row)
		return problem_no_memory(problem);

	for (int work = 0; more && work < STEP_PIXELS;) {
		struct pixel_run run;

		more = image->decoder->read(image->state, image->row, &run, problem);
		if (more < 0)
			return more;
		run.at = image->row;
		scaler_add(image->scaler, &run);
		work += run.count + ROW_COST_PIXELS;
	}
	if (more)
		return -EAGAIN;

	if (scaler_saw_icon(image->scaler))
		trace_icon(image);
	else
		dither_picture(image);
	stop_decoding(image);
	return 0;
}

struct rect image_bounds(const struct image *image)
{
	return (struct rect){ 0, 0, image->size.w, image->size.h };
}

void image_paint(const struct image *image, struct bitmap *bitmap, struct point at)
{
	struct rect placed = { at.x + image->window.x, at.y + image->window.y, image->window.w,
			       image->window.h };
	struct rect visible = rect_intersect(placed, rect_of(bitmap));

	for (int y = visible.y; y < visible.y + visible.h; y++)
		for (int x = visible.x; x < visible.x + visible.w; x++)
			if (bitmap_get(&image->opaque, x - placed.x, y - placed.y))
				bitmap_set(bitmap, x, y,
					   bitmap_get(&image->dots, x - placed.x, y - placed.y) !=
						   image->source.invert);
}
