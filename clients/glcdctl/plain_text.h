/* Cuts what was meant for a terminal into lines of valid UTF-8, without its escape sequences. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "common/escape.h"

#define PLAIN_TEXT_LINE_BYTES 4096 /* A longer line is broken, between characters. */

/* Start from zeroes. */
struct plain_text {
	enum escape_state escape;
	bool ended;    /* A carriage return or the limit has ended the line before its line feed. */
	bool repaired; /* Some line has had a byte that is not UTF-8, now a question mark. */
	size_t size;
	char line[PLAIN_TEXT_LINE_BYTES + 4];
};

/* Returns the line that this byte ends, or NULL. The line lasts until the next call. */
const char *plain_text_feed(struct plain_text *text, unsigned char byte);

/* At the end of input: the last line if it had no line feed, or NULL. */
const char *plain_text_finish(struct plain_text *text);
