/* What a feeder has read and not yet delivered, oldest first. */
#pragma once

#include <stddef.h>

#define BACKLOG_MAX_ENTRIES 4096
#define BACKLOG_MAX_BYTES ((size_t)4 * 1024 * 1024)

struct entry {
	const char *text;
	const char *widget; /* That the text is a value for, or NULL. */
	unsigned long line;
	const unsigned long *item_lines; /* Of the requests in a batch. */
	size_t item_count;
};

/* Start from zeroes. */
struct backlog {
	struct kept_entry *entries[BACKLOG_MAX_ENTRIES];
	size_t count, bytes;
};

void backlog_release(struct backlog *backlog);

/*
 * Copies the entry. Over a limit it drops the oldest, though a widget's newest value goes last.
 * Returns how many it dropped, or -ENOMEM.
 */
int backlog_add(struct backlog *backlog, const struct entry *entry);

/* Returns NULL if it is empty. */
const struct entry *backlog_first(const struct backlog *backlog);
void backlog_remove_first(struct backlog *backlog);
