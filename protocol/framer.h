/*
 * Cuts a stream of bytes into JSON messages, however it was split on the way. It checks the
 * whole grammar, so what it lets through is safe to hand to cJSON, and it looks at each byte once.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "protocol/problem.h"

enum framer_result {
	FRAMER_MORE,	/* Every byte was used, and no message has ended. */
	FRAMER_MESSAGE, /* See framer_message(). */
	FRAMER_PROBLEM, /* A bad message. The framer finds the next one by itself. */
	FRAMER_HTTP,	/* The stream is HTTP or TLS, and should be dropped. */
};

struct framer;

/* Release with framer_free(). Returns NULL if out of memory. */
struct framer *framer_new(void);
void framer_free(struct framer *framer);

/* Reads up to the end of the next message or problem, and sets *used. Feed the rest again. */
enum framer_result framer_feed(struct framer *framer, const char *bytes, size_t size, size_t *used,
			       struct problem *problem);

/* At the end of input: FRAMER_PROBLEM if a message was left unfinished, else FRAMER_MORE. */
enum framer_result framer_finish(struct framer *framer, struct problem *problem);

/* The message just found, on one line and NUL-terminated. Valid until the framer is fed again. */
const char *framer_message(const struct framer *framer, size_t *size);

/* The line of the stream, from 1, on which the latest message or problem began. */
unsigned long framer_line(const struct framer *framer);

/* The line on which it ended, or on which its error was seen. */
unsigned long framer_last_line(const struct framer *framer);
