#include "common/escape.h"

#include <string.h>

/* The grammar is ECMA-48's. A string ends with a bell or with ESC \, itself a short escape. */
static enum escape_state after(enum escape_state state, unsigned char byte)
{
	if (byte == ESCAPE_BYTE)
		return ESCAPE_BEGUN;
	if (state == ESCAPE_STRING)
		return byte == '\a' ? ESCAPE_NONE : ESCAPE_STRING;
	if (state == ESCAPE_SEQUENCE)
		return byte < '@' ? ESCAPE_SEQUENCE : ESCAPE_NONE;
	if (byte == '[')
		return ESCAPE_SEQUENCE;
	if (strchr("]PX^_", byte))
		return ESCAPE_STRING;
	return byte < '0' ? ESCAPE_BEGUN : ESCAPE_NONE;
}

/* A sequence that is cut short must not swallow the text after it. */
static bool may_follow(enum escape_state state, unsigned char byte)
{
	if (state == ESCAPE_STRING)
		return byte != '\0' && byte != '\n' && byte != '\r';
	return state != ESCAPE_NONE && byte >= ' ' && byte <= '~';
}

bool escape_takes(enum escape_state *state, unsigned char byte)
{
	bool taken = byte == ESCAPE_BYTE || may_follow(*state, byte);

	*state = taken ? after(*state, byte) : ESCAPE_NONE;
	return taken;
}
