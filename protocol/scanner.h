/* Checks the grammar of one JSON object or array, a byte at a time, and stores none of it. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "protocol/limit.h"
#include "protocol/problem.h"

#define SCANNER_MAX_DEPTH 64

enum scan {
	SCAN_KEEP,  /* The byte belongs to the value. */
	SCAN_SPACE, /* White space between tokens. */
	SCAN_END,   /* The byte ended the value. */
	SCAN_ERROR, /* A syntax error; the scanner is of no more use. */
};

enum scanner_token { IN_NO_TOKEN, IN_STRING, IN_ESCAPE, IN_HEX_ESCAPE, IN_WORD };

enum scanner_want {
	WANT_VALUE,
	WANT_FIRST_VALUE,
	WANT_KEY,
	WANT_FIRST_KEY,
	WANT_COLON,
	WANT_COMMA,
};

/* Starts as all zeroes, at the opening bracket. */
struct scanner {
	enum scanner_token token;
	enum scanner_want want;
	uint64_t objects; /* A bit for each open bracket, innermost lowest: 1 for a brace. */
	int depth;
	char word[LIMIT_NUMBER_BYTES + 1]; /* An unquoted word, or the digits of a \u escape. */
	size_t word_length;

	/* What the value holds so far, for the caller to judge. */
	int deepest;
	bool has_nul_escape, has_raw_control;
};

enum scan scanner_step(struct scanner *scanner, unsigned char byte, struct problem *problem);

/* Describes what is missing when the input ends here. */
void scanner_cut_short(const struct scanner *scanner, struct problem *problem);
