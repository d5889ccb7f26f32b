/*
 * Reads a file or a pipe as UTF-8, whichever Unicode encoding it is in, less its byte-order mark.
 * What is broken in UTF-16 or UTF-32 becomes U+FFFD. Anything else is passed on unchecked.
 */
#pragma once

#include <sys/types.h>

#define TEXT_READER_MAX_BYTES (128 * 1024) /* That one read gives. */

struct text_reader;

/* A NULL path is standard input. Returns 0 or a negative errno. */
int text_reader_open(struct text_reader **reader, const char *path);
void text_reader_close(struct text_reader *reader);

/* For poll(). */
int text_reader_fd(const struct text_reader *reader);

/*
 * Waits for more text, which lasts until the next call and may end within a character. Returns
 * its size, 0 at the end, or a negative errno.
 */
ssize_t text_reader_read(struct text_reader *reader, const char **text);
