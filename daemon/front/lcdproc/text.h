/* A widget's text as a row of cells, so that any part of it is found at once. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "daemon/front/lcdproc/charset.h"

/*
 * A cell holds a code point, and above it those of two marks. A wide character has this flag, and
 * then a cell that is its tail.
 */
#define LP_WIDE (UINT64_C(1) << 63)
#define LP_WIDE_TAIL 0U

#define LP_CELL_MAX_BYTES 12

/* All zeroes is empty. Release it with free(cells). */
struct lp_text {
	uint64_t *cells;
	int length;
};

/* Control characters become spaces. The word must fit a line. Returns 0 or -ENOMEM. */
int lp_text_decode(struct lp_text *text, const char *word, const struct lp_charset *charset);

/* Writes a cell's character in UTF-8, and a terminator. Returns where that is. */
char *lp_text_append(char *end, uint64_t cell);

bool lp_cell_is_right_to_left(uint64_t cell);
