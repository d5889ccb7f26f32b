/* Tells a terminal's escape sequences from the text around them, a byte at a time. */
#pragma once

#include <stdbool.h>

#define ESCAPE_BYTE 0x1b

enum escape_state { ESCAPE_NONE, ESCAPE_BEGUN, ESCAPE_SEQUENCE, ESCAPE_STRING };

/* Returns whether the byte is part of a sequence. None reaches past the end of its line. */
bool escape_takes(enum escape_state *state, unsigned char byte);
