/*
 * Text files that a person wrote: the configuration, the token and the start-up file. Functions
 * return 0 or a negative errno, with a reason that names neither the file nor anything in it.
 */
#pragma once

#include <stddef.h>

#include "common/reason.h"

/* Reads a file of at most max_size bytes. The caller frees *bytes. */
int text_file_read(const char *path, size_t max_size, char **bytes, size_t *size,
		   struct reason *reason);

/*
 * Makes a string with no byte-order mark, which the caller frees. UTF-16 and UTF-32 become UTF-8;
 * other text is left as it is, unchecked.
 */
int text_file_decode(const char *bytes, size_t size, char **text, struct reason *reason);

/* Reads a file and decodes it. */
int text_file_load(const char *path, size_t max_size, char **text, struct reason *reason);
