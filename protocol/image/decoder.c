#include "protocol/image/decoder.h"

#include <sys/param.h>

#include "common/array.h"
#include "protocol/limit.h"

#define MIB (1024 * 1024)

const struct image_decoder *image_decoder_for(struct bytes data)
{
	static const struct image_decoder *const decoders[] = { &image_png, &image_jpeg,
								&image_pnm };

	for (size_t i = 0; i < ARRAY_SIZE(decoders); i++)
		if (decoders[i]->recognises(data))
			return decoders[i];
	return NULL;
}

int image_check_limits(const struct image_header *header, struct problem *problem)
{
	struct size size = header->size;
	int64_t pixels = (int64_t)size.w * size.h;

	if (MAX(size.w, size.h) > LIMIT_IMAGE_SIDE || pixels > LIMIT_IMAGE_PIXELS)
		return problem_set(problem, PROBLEM_TOO_LARGE, "data",
				   "the image is %dx%d; the limit is %ld pixels, and %d on a side",
				   size.w, size.h, LIMIT_IMAGE_PIXELS, LIMIT_IMAGE_SIDE);
	if (header->arithmetic && pixels > LIMIT_JPEG_ARITHMETIC_PIXELS)
		return problem_set(
			problem, PROBLEM_TOO_LARGE, "data",
			"the JPEG is %dx%d and has arithmetic coding, for which the limit "
			"is %ld pixels; save it as an ordinary JPEG",
			size.w, size.h, LIMIT_JPEG_ARITHMETIC_PIXELS);
	if (header->buffer_bytes > LIMIT_JPEG_MEMORY)
		return problem_set(
			problem, PROBLEM_TOO_LARGE, "data",
			"the JPEG is %dx%d and progressive, or in several scans, so it needs "
			"%d MiB; the limit is %d MiB. Save it smaller, or as a baseline JPEG",
			size.w, size.h, (int)howmany(header->buffer_bytes, MIB),
			LIMIT_JPEG_MEMORY / MIB);
	return 0;
}
