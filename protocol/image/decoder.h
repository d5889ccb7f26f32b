/* The picture files that a request can carry. Each format gives its pixels, a row at a time. */
#pragma once

#include "protocol/command.h"
#include "protocol/problem.h"

struct pixel {
	uint8_t red, green, blue, alpha;
};

/* Pixels of one row: the first at x, and the others step apart. There may be none. */
struct pixel_run {
	const struct pixel *at;
	int count;
	int x, y, step;
	int overhead; /* How many plain pixels more could have been read in the time it took. */
};

/* Nothing in it is checked against any limit. */
struct image_header {
	struct size size;
	bool ink;	      /* Light pixels stand for dots that are on, whatever the glass. */
	bool arithmetic;      /* A JPEG in the coding that is slow to read. */
	int64_t buffer_bytes; /* What reading it takes, if it cannot be read row by row. */
};

/* Those that return int return a negative errno, with the problem set, for a bad file. */
struct image_decoder {
	enum image_format format;
	const char *name;
	bool (*recognises)(struct bytes data);
	/* Reads only the header. Sets *state, which must be closed even if this fails. */
	int (*open)(void **state, struct bytes data, struct image_header *header,
		    struct problem *problem);
	/* Optional. Has the picture come smaller, but no smaller than least. Returns its size. */
	struct size (*reduce)(void *state, struct size least);
	/* Fills pixels, which has room for a row, and places the run. Returns 0 after the last. */
	int (*read)(void *state, struct pixel *pixels, struct pixel_run *run,
		    struct problem *problem);
	void (*close)(void *state);
};

extern const struct image_decoder image_jpeg, image_png, image_pnm;

/* Returns NULL if the file is in none of the formats. */
const struct image_decoder *image_decoder_for(struct bytes data);

/* Returns 0 if the daemon reads such a file, or a negative errno with the problem set. */
int image_check_limits(const struct image_header *header, struct problem *problem);

/* By the weights of Rec. 601, in 256ths. */
static inline uint32_t pixel_luma(struct pixel pixel)
{
	return (77 * pixel.red + 150 * pixel.green + 29 * pixel.blue + 128) / 256;
}
