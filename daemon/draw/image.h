/* Turns a PNG, JPEG, PNM or raw picture into dots, a little at a time and in little memory. */
#pragma once

#include "daemon/draw/shapes.h"
#include "protocol/problem.h"

struct image_source {
	struct bytes data; /* Must last until the image is decoded. */
	enum image_format format;
	/* The size of a raw picture; the box that any other is scaled down to fit. */
	int w, h;
	/* Each dot is repeated this often each way; a file's, only as far as it then fits. 0 is 1.
	 */
	int scale;
	/* Where it will be painted. Only the part that could land on a bitmap there is kept. */
	struct point at;
	enum dither dither;
	bool invert;
	bool negative_glass;
};

struct image;

/* Reads the header. Returns 0 or a negative errno, with the problem set. */
int image_open(struct image **image, const struct image_source *source, struct problem *problem);
void image_close(struct image *image);

/* How many pixels the file holds. */
long image_pixels(const struct image *image);

/*
 * Decodes for about a millisecond. Returns -EAGAIN, an error, or 0 at the end, after which the
 * image holds only its dots.
 */
int image_step(struct image *image, struct problem *problem);

/* Once it is decoded: where the picture lies if it is painted at 0, 0; and painting it. */
struct rect image_bounds(const struct image *image);
void image_paint(const struct image *image, struct bitmap *bitmap, struct point at);
