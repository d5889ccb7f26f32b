/*
 * The Unicode bidirectional algorithm, through FriBidi. Each character gets a level, which is odd
 * where text runs from right to left; the levels of a line then give its order.
 */
#pragma once

#include "daemon/draw/unicode.h"

#define BIDI_MAX_LEVEL 7
#define BIDI_MAX_LINE 1024    /* Characters that can be ordered at once. */
#define BIDI_PIECE_BYTES 4096 /* A longer paragraph is resolved a piece at a time. */

/* Follows a reader through a text, and works only on the paragraphs that it is asked about. */
struct bidi {
	/* Of the paragraph that was last asked about: */
	bool reorders, right_to_left;

	const char *next_paragraph;
	const char *piece, *piece_end;
	uint8_t levels[BIDI_PIECE_BYTES]; /* For each byte of the piece. */
};

void bidi_init(struct bidi *bidi, const char *text);

/* Both move to the paragraph that a place in the text lies in, and never back. */
void bidi_seek(struct bidi *bidi, const char *at);
int bidi_level(struct bidi *bidi, const char *at);

/*
 * Lists the indices of a line's characters from left to right. For characters that are already in
 * that order, it lists them in the order of reading.
 */
void bidi_order(const struct character *line, int count, int *order);

/* As character_spell(), with the controls by which it has its level and joins when alone. */
char *bidi_spell(char *end, const struct character *character);
