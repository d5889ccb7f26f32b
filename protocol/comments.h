/* In a file of requests, a line whose first non-blank is # or // is a comment. */
#pragma once

#include <stddef.h>

/* Where in its line the text has got to. Start from the first. */
enum comment_state { COMMENT_POSSIBLE, COMMENT_AFTER_SLASH, COMMENT_INSIDE, COMMENT_NONE };

/*
 * Copies a piece of text without its comments, and returns the size of the copy. Line ends stay,
 * so that lines keep their numbers. A slash may be held back for the next piece, whose copy then
 * needs room for size + 1 bytes. A text that comes in one piece can be its own copy.
 */
size_t comments_strip(enum comment_state *state, char *copy, const char *text, size_t size);
