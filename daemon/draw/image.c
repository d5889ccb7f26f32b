#include "daemon/draw/image.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "common/array.h"
#include "common/exif.h"
#include "common/heap.h"
#include "daemon/draw/dither.h"
#include "daemon/draw/scaler.h"

#define STEP_PIXELS 65536
#define ROW_COST_PIXELS 32 /* What a row costs however short it is. */
#define LARGE_BUFFER_BYTES (1024 * 1024)
#define OVERSAMPLING                                                                               \
	2		/* A decoder that shrinks leaves this many pixels a dot, lest edges blur.  \
			 */
#define VISIBLE_SHARE 5 /* A shape has vanished if less than one in so many of its dots is on. */

struct image {
	struct image_source source;
	struct image_header header;
	struct orientation orientation;
	int scale;
	struct size size;   /* In dots: upright, and not yet enlarged. */
	struct rect window; /* The part of those that is kept. */
	struct bitmap dots, opaque;

	/* While it is being decoded. */
	const struct image_decoder *decoder;
	void *state;
	struct scaler *scaler;
	struct pixel *row;
};

/* What people are likely to send by mistake. */
static const struct {
	const char *magic, *description;
} foreign_formats[] = {
	{ "GIF8", "a GIF, which glcdctl converts when it is given the file" },
	{ "BM", "a BMP, which glcdctl converts when it is given the file" },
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
					   "the daemon reads PNG, JPEG and PNM; this is %s",
					   foreign_formats[i].description);
	}
	return problem_set(problem, PROBLEM_BAD_FIELD, "data",
			   "the image is %s; bare dots need \"format\":\"raw\", w and h",
			   data.size ? "not a PNG, JPEG, PBM, PGM or PPM file" : "empty");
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

static void set_size(struct image *image, struct size size, int scale)
{
	struct point at = image->source.at;
	struct rect reach = { MAX(-at.x, 0) / scale, MAX(-at.y, 0) / scale, BITMAP_MAX_WIDTH,
			      BITMAP_MAX_HEIGHT };

	image->scale = scale;
	image->size = size;
	image->window = rect_intersect((struct rect){ 0, 0, size.w, size.h }, reach);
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
	set_size(image, image->header.size, MAX(source->scale, 1));

	draw_fill(&image->opaque, rect_of(&image->opaque), COLOR_ON);
	for (int y = 0; y < image->window.h; y++) {
		const uint8_t *row = source->data.at + (image->window.y + y) * stride;

		for (int x = 0, from = image->window.x; x < image->window.w; x++, from++)
			bitmap_set(&image->dots, x, y, row[from / 8] & 0x80 >> from % 8);
	}
	return 0;
}

static void fit_to_box(struct image *image)
{
	const struct image_source *source = &image->source;
	struct size box = { source->w, source->h }, size;
	int room;

	image->orientation = exif_orientation(source->data.at, source->data.size);
	size = orientation_size(image->orientation, image->header.size);
	room = MIN(box.w / size.w, box.h / size.h);
	set_size(image, shrink_to_fit(size, box), MAX(MIN(source->scale, room), 1));
}

static int open_file(struct image *image, struct problem *problem)
{
	const struct image_source *source = &image->source;
	int err;

	image->decoder = image_decoder_for(source->data);
	if (!image->decoder)
		return refuse_format(source->data, problem);
	if (source->format != IMAGE_AUTO && source->format != image->decoder->format)
		return problem_set(problem, PROBLEM_BAD_FIELD, "format",
				   "the image is a %s, which is not what format says; leave it out",
				   image->decoder->name);
	err = image->decoder->open(&image->state, source->data, &image->header, problem);
	if (err == 0)
		err = image_check_limits(&image->header, problem);
	if (err == 0)
		fit_to_box(image);
	return err;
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
	if (image->header.buffer_bytes > LARGE_BUFFER_BYTES)
		heap_give_back();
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

/* x and y count from the corner of the upright window. */
static void read_shades(const struct image *image, int y, struct shade shades[BITMAP_MAX_WIDTH])
{
	struct size window = { image->window.w, image->window.h };
	struct rect at =
		orientation_to_stored(image->orientation, window, (struct rect){ 0, y, 1, 1 });
	struct rect next =
		orientation_to_stored(image->orientation, window, (struct rect){ 1, y, 1, 1 });

	for (int x = 0; x < window.w; x++)
		shades[x] = scaler_shade(image->scaler, at.x + x * (next.x - at.x),
					 at.y + x * (next.y - at.y));
}

/* Shrinking makes thin strokes faint, so the threshold is half of the strongest. */
static void trace_shape(const struct image *image, struct bitmap *shape)
{
	struct shade shades[BITMAP_MAX_WIDTH];
	int strongest = 0;

	bitmap_init(shape, image->window.w, image->window.h);
	for (int y = 0; y < image->window.h; y++) {
		read_shades(image, y, shades);
		for (int x = 0; x < image->window.w; x++)
			strongest = MAX(strongest, shades[x].alpha);
	}
	for (int y = 0; y < image->window.h; y++) {
		read_shades(image, y, shades);
		for (int x = 0; x < image->window.w; x++)
			bitmap_set(shape, x, y, shades[x].alpha > strongest / 2);
	}
}

static void dither_picture(struct image *image)
{
	bool light_is_on = image->header.ink || image->source.negative_glass;
	struct ditherer ditherer = { .method = image->source.dither };
	struct shade shades[BITMAP_MAX_WIDTH];
	int levels[BITMAP_MAX_WIDTH];

	for (int y = 0; y < image->window.h; y++) {
		read_shades(image, y, shades);
		for (int x = 0; x < image->window.w; x++) {
			struct shade shade = shades[x];
			int level = light_is_on ? shade.light : 255 - shade.light;

			bitmap_set(&image->opaque, x, y, shade.alpha >= SHADE_OPAQUE);
			levels[x] = shade.alpha >= SHADE_OPAQUE ? level : DITHER_SKIP;
		}
		dither_row(&ditherer, levels, &image->dots);
	}
}

static int count_dots(const struct bitmap *bitmap)
{
	int count = 0;

	for (int y = 0; y < bitmap->height; y++)
		for (int i = 0; i < howmany(bitmap->width, 8); i++)
			count += __builtin_popcount(bitmap->rows[y][i]);
	return count;
}

/* A shape that leaves no ground is no outline of anything: it would only be a block. */
static bool has_vanished(const struct bitmap *dots, const struct bitmap *shape)
{
	int shape_dots = count_dots(shape);

	return shape_dots < shape->width * shape->height &&
	       count_dots(dots) * VISIBLE_SHARE < shape_dots;
}

static void make_dots(struct image *image)
{
	struct bitmap shape;

	dither_picture(image);
	if (!scaler_saw_shape(image->scaler))
		return;
	trace_shape(image, &shape);
	if (scaler_saw_icon(image->scaler) || has_vanished(&image->dots, &shape))
		image->dots = image->opaque = shape;
}

/* The scaler works on the picture as it is stored. */
static int start_decoding(struct image *image, struct problem *problem)
{
	struct size from = image->header.size,
		    to = orientation_size(image->orientation, image->size);

	if (image->decoder->reduce)
		from = image->decoder->reduce(
			image->state, (struct size){ to.w * OVERSAMPLING, to.h * OVERSAMPLING });
	image->row = calloc(from.w, sizeof(*image->row));
	image->scaler = scaler_new(
		from, to, orientation_to_stored(image->orientation, image->size, image->window));
	return image->row && image->scaler ? 0 : problem_no_memory(problem);
}

int image_step(struct image *image, struct problem *problem)
{
	int more = 1;

	if (!image->decoder)
		return 0;
	if (!image->row && start_decoding(image, problem) < 0)
		return -ENOMEM;

	for (int work = 0; more && work < STEP_PIXELS;) {
		struct pixel_run run;

		more = image->decoder->read(image->state, image->row, &run, problem);
		if (more < 0)
			return more;
		run.at = image->row;
		if (run.count > 0)
			scaler_add(image->scaler, &run);
		work += run.count + run.overhead + ROW_COST_PIXELS;
	}
	if (more)
		return -EAGAIN;
	make_dots(image);
	stop_decoding(image);
	return 0;
}

struct rect image_bounds(const struct image *image)
{
	return (struct rect){ 0, 0, image->size.w * image->scale, image->size.h * image->scale };
}

/* The eight dots from (x, y) on, of a bitmap that is enlarged by the scale. */
static uint8_t enlarged_eight(const struct bitmap *bitmap, int x, int y, int scale)
{
	uint8_t dots = 0;

	if (scale == 1)
		return bitmap_get_eight(bitmap, x, y);
	for (int i = 0; i < 8 && (x + i) / scale < bitmap->width; i++)
		dots |= bitmap_get(bitmap, (x + i) / scale, y / scale) << (7 - i);
	return dots;
}

void image_paint(const struct image *image, struct bitmap *bitmap, struct point at)
{
	const int scale = image->scale;
	struct rect placed = { at.x + image->window.x * scale, at.y + image->window.y * scale,
			       image->window.w * scale, image->window.h * scale };
	struct rect visible = rect_intersect(placed, rect_of(bitmap));

	for (int y = visible.y; y < visible.y + visible.h; y++) {
		for (int x = visible.x; x < visible.x + visible.w; x += 8) {
			struct point from = { x - placed.x, y - placed.y };
			uint8_t mask = enlarged_eight(&image->opaque, from.x, from.y, scale) &
				       0xff00 >> MIN(visible.x + visible.w - x, 8);
			uint8_t dots = enlarged_eight(&image->dots, from.x, from.y, scale);

			if (image->source.invert)
				dots = ~dots;
			bitmap_toggle_eight(bitmap, x, y,
					    (bitmap_get_eight(bitmap, x, y) ^ dots) & mask);
		}
	}
}
