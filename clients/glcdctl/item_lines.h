/* Follows JSON text, to say on which line each request of a batch begins. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "protocol/limit.h"

/* Start from zeroes. */
struct item_lines {
	unsigned long newlines;
	int depth, batch_depth;
	bool in_string, escaped;
	bool lost; /* The text since the last whole message is not JSON. */
	size_t count;
	unsigned long lines[LIMIT_BATCH_REQUESTS];
};

void item_lines_feed(struct item_lines *items, const char *text, size_t size);

/* Call it when a message has ended, or with lost set when one has turned out bad. */
void item_lines_restart(struct item_lines *items, bool lost);

/* The line of a request in the latest message, from 1, or the fallback if that is not known. */
unsigned long item_lines_find(const struct item_lines *items, size_t index, unsigned long fallback);
