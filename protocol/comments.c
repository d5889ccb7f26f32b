#include "protocol/comments.h"

#include <string.h>

/* With the bytes of a byte-order mark, which files that were joined have in their middle. */
#define BLANKS " \t\xef\xbb\xbf"

static enum comment_state after(enum comment_state state, char byte)
{
	if (byte == '\n' || byte == '\r')
		return COMMENT_POSSIBLE;
	if (state == COMMENT_AFTER_SLASH)
		return byte == '/' ? COMMENT_INSIDE : COMMENT_NONE;
	if (state != COMMENT_POSSIBLE || (byte && strchr(BLANKS, byte)))
		return state;
	if (byte == '/')
		return COMMENT_AFTER_SLASH;
	return byte == '#' ? COMMENT_INSIDE : COMMENT_NONE;
}

size_t comments_strip(enum comment_state *state, char *copy, const char *text, size_t size)
{
	size_t kept = 0;

	for (size_t i = 0; i < size; i++) {
		if (*state == COMMENT_AFTER_SLASH && text[i] != '/')
			copy[kept++] = '/';
		*state = after(*state, text[i]);
		if (*state == COMMENT_POSSIBLE || *state == COMMENT_NONE)
			copy[kept++] = text[i];
	}
	return kept;
}
