/* PBM, PGM and PPM, in text (P1 to P3) and in binary (P4 to P6). */
#include <limits.h>
#include <stdlib.h>

#include "protocol/image/decoder.h"

#define MAX_MAXVAL 65535

/* What the readers of numbers return instead of one. */
#define CUT_SHORT (-1)
#define NOT_A_NUMBER (-2)

struct pnm_reader {
	const uint8_t *at, *end;
	bool text, bilevel;
	int channels, maxval;
	struct size size;
	int y;
};

static bool is_space(uint8_t byte)
{
	return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

static bool recognises(struct bytes data)
{
	return data.size >= 3 && data.at[0] == 'P' && data.at[1] >= '1' && data.at[1] <= '6' &&
	       (is_space(data.at[2]) || data.at[2] == '#');
}

static void skip_comment(struct pnm_reader *reader)
{
	if (reader->at < reader->end && *reader->at == '#')
		while (reader->at < reader->end && *reader->at != '\n' && *reader->at != '\r')
			reader->at++;
}

/* A number too large for an int reads as INT_MAX. */
static int read_number(struct pnm_reader *reader, bool one_digit)
{
	int number = NOT_A_NUMBER;

	for (skip_comment(reader); reader->at < reader->end && is_space(*reader->at);
	     skip_comment(reader))
		reader->at++;
	if (reader->at == reader->end)
		return CUT_SHORT;
	while (reader->at < reader->end && *reader->at >= '0' && *reader->at <= '9') {
		int digit = *reader->at++ - '0';

		if (one_digit)
			return digit;
		number = number < 0 ? digit : number < INT_MAX / 10 ? number * 10 + digit : INT_MAX;
	}
	return number;
}

static int damaged(struct problem *problem, const char *how)
{
	return problem_set(problem, PROBLEM_BAD_FIELD, "data", "the PNM is damaged: %s", how);
}

static int open_pnm(void **state, struct bytes data, struct image_header *header,
		    struct problem *problem)
{
	struct pnm_reader *reader = calloc(1, sizeof(*reader));
	int kind = data.at[1] - '1';

	*state = reader;
	if (!reader)
		return problem_no_memory(problem);
	reader->at = data.at + 2;
	reader->end = data.at + data.size;
	reader->text = kind < 3;
	reader->bilevel = kind % 3 == 0;
	reader->channels = kind % 3 == 2 ? 3 : 1;
	reader->size.w = read_number(reader, false);
	reader->size.h = read_number(reader, false);
	reader->maxval = reader->bilevel ? 1 : read_number(reader, false);
	if (reader->size.w <= 0 || reader->size.h <= 0)
		return damaged(problem, "its header has no width and height of 1 or more");
	if (reader->maxval <= 0 || reader->maxval > MAX_MAXVAL)
		return damaged(problem, "its header has no maximum value from 1 to 65535");

	skip_comment(reader);
	if (reader->at < reader->end && !is_space(*reader->at++))
		return damaged(problem, "no white space follows its header");
	*header = (struct image_header){ .size = reader->size, .ink = reader->bilevel };
	return 0;
}

static int read_sample(struct pnm_reader *reader, int x)
{
	int size = reader->maxval > 255 ? 2 : 1, sample;

	if (reader->text)
		return read_number(reader, reader->bilevel);
	if (reader->end - reader->at < size)
		return CUT_SHORT;
	if (reader->bilevel) {
		sample = *reader->at >> (7 - x % 8) & 1;
		reader->at += x % 8 == 7 || x == reader->size.w - 1;
		return sample;
	}
	sample = size == 2 ? reader->at[0] << 8 | reader->at[1] : reader->at[0];
	reader->at += size;
	return sample;
}

static int read_pnm(void *state, struct pixel *pixels, struct pixel_run *run,
		    struct problem *problem)
{
	struct pnm_reader *reader = state;

	for (int x = 0; x < reader->size.w; x++) {
		uint8_t levels[3] = { 0 };

		for (int i = 0; i < reader->channels; i++) {
			int sample = read_sample(reader, x);

			if (sample == CUT_SHORT)
				return damaged(problem, "it is cut short");
			if (sample < 0 || sample > reader->maxval)
				return damaged(problem,
					       "a pixel is not a number up to its maximum");
			levels[i] = (sample * 255 + reader->maxval / 2) / reader->maxval;
		}
		if (reader->channels == 1)
			levels[1] = levels[2] = levels[0];
		pixels[x] = (struct pixel){ levels[0], levels[1], levels[2], 0xff };
	}
	*run = (struct pixel_run){ .count = reader->size.w, .y = reader->y++, .step = 1 };
	return reader->y < reader->size.h;
}

const struct image_decoder image_pnm = {
	.format = IMAGE_PNM,
	.name = "PNM",
	.recognises = recognises,
	.open = open_pnm,
	.read = read_pnm,
	.close = free,
};
