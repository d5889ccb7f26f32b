/* Reads UTF-8 text as the characters that a display shows. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define CHARACTER_MAX_MARKS 4
#define CHARACTER_MAX_BYTES (4 * (1 + CHARACTER_MAX_MARKS))

#define ZERO_WIDTH_JOINER 0x200d

/* The neighbours, in the order of reading, that an Arabic letter is joined to. */
enum joins { JOINS_PREVIOUS = 1 << 0, JOINS_NEXT = 1 << 1 };

/* What takes one place in a line. */
struct character {
	uint32_t codepoint;
	uint8_t cells; /* 1 or 2; 0 for a control character. */
	uint8_t joins;
	uint8_t level; /* 0 as it is read; see bidi.h. */
	uint8_t mark_count;
	uint32_t
		marks[CHARACTER_MAX_MARKS]; /* What shares that place, such as the alef of a lam. */
};

/* Set at to the text, and the rest to zeroes. */
struct characters {
	const char *at;	   /* What has not been read. */
	const char *start; /* Where the last character began. */
	bool joining;
};

/*
 * Composes as NFC does. A mark with nothing before it gets a space. Escape sequences, and what
 * only formats or modifies, are left out. Returns false at the end.
 */
bool characters_next(struct characters *characters, struct character *character);

/* Whether characters_next() would find nothing. */
bool characters_ended(const char *at);

/* Writes it as UTF-8 and a NUL, and returns where the NUL is. */
char *character_spell(char *end, const struct character *character);

/* Turns it into what a font must draw: its joined form, its ligature or its mirror image. */
void character_shape(struct character *character);

/* Passes any escape sequences, then reads a code point: U+FFFD for a bad byte, 0 at the end. */
uint32_t codepoint_next(const char **at);

/* Spaces of every kind, and the letters that only fill a place. */
bool codepoint_is_blank(uint32_t codepoint);
