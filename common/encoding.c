#include "common/encoding.h"

#include <sys/param.h>

#define ANY (-1) /* Any byte but zero. */

struct signature {
	struct encoding encoding;
	size_t size;
	int bytes[4];
};

/* The first match counts, and the last row matches everything. */
static const struct signature signatures[] = {
	{ { "UTF-32LE", 4, 4 }, 4, { 0xff, 0xfe, 0, 0 } },
	{ { "UTF-32BE", 4, 4 }, 4, { 0, 0, 0xfe, 0xff } },
	{ { "UTF-16LE", 2, 2 }, 2, { 0xff, 0xfe } },
	{ { "UTF-16BE", 2, 2 }, 2, { 0xfe, 0xff } },
	{ { "UTF-8", 1, 3 }, 3, { 0xef, 0xbb, 0xbf } },
	{ { "UTF-32LE", 4, 0 }, 4, { ANY, 0, 0, 0 } },
	{ { "UTF-32BE", 4, 0 }, 4, { 0, 0, 0, ANY } },
	{ { "UTF-16LE", 2, 0 }, 4, { ANY, 0, ANY, 0 } },
	{ { "UTF-16BE", 2, 0 }, 4, { 0, ANY, 0, ANY } },
	{ { "UTF-8", 1, 0 }, 0, { 0 } },
};

static bool could_match(const struct signature *signature, const char *bytes, size_t size)
{
	for (size_t i = 0; i < MIN(size, signature->size); i++) {
		int wanted = signature->bytes[i];

		if (wanted == ANY ? bytes[i] == 0 : (unsigned char)bytes[i] != wanted)
			return false;
	}
	return true;
}

const struct encoding *encoding_detect(const char *bytes, size_t size, bool whole)
{
	for (const struct signature *signature = signatures;; signature++) {
		if (!could_match(signature, bytes, size))
			continue;
		if (size >= signature->size)
			return &signature->encoding;
		if (!whole)
			return NULL;
	}
}
