/* Cuts a client's stream into lines, and a line into words. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "daemon/front/lcdproc/limit.h"

enum lp_line_result {
	LP_LINE_MORE,
	LP_LINE_READY,	  /* Its text lasts until it is fed again. */
	LP_LINE_TOO_LONG, /* The rest of that line will be skipped. */
	LP_LINE_FOREIGN,  /* HTTP or TLS. */
};

/* It starts as all zeroes. */
struct lp_line {
	size_t size;
	bool skipping;
	char text[LP_LIMIT_LINE_BYTES + 1];
};

/* Takes bytes up to the end of one line, and says how many. An empty line is LP_LINE_MORE. */
enum lp_line_result lp_line_feed(struct lp_line *line, const char *bytes, size_t size,
				 size_t *used);

struct lp_words {
	int count;
	const char *at[LP_LIMIT_WORDS];
};

/*
 * Undoes the quoting in place. Returns 0; -EINVAL for an open quote or a backslash at the end;
 * or -E2BIG for too many words.
 */
int lp_words_split(struct lp_words *words, char *text);

/* The number that a word starts with, or 0, kept within plus and minus the bound. */
int lp_number(const char *word, int bound);

bool lp_starts_with_digit(const char *word);

/* An option's name: the dash before it may be left out. */
const char *lp_option_name(const char *word);

/* The index of the word in a list that ends with NULL, or -ENOENT. */
int lp_choice(const char *word, const char *const *choices);
