/*
 * Tells which Unicode encoding a text is in: by its byte-order mark or, without one, by the zero
 * bytes of its first characters. Whatever is not UTF-16 or UTF-32 counts as UTF-8.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

struct encoding {
	const char *name; /* As iconv_open() takes it. */
	size_t unit_size;
	size_t mark_size;
};

/* Returns NULL if these bytes are not the whole text, and the next could change the answer. */
const struct encoding *encoding_detect(const char *bytes, size_t size, bool whole);
