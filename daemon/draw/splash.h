/* What a new board shows: who it is, and how to reach it. */
#pragma once

#include "daemon/draw/text.h"

#define SPLASH_MAX_LINES 8
#define SPLASH_LINE_BYTES 160

/* In falling order of use, as the last may find no room. */
struct splash_lines {
	int count;
	char at[SPLASH_MAX_LINES][SPLASH_LINE_BYTES];
};

struct splash_text {
	char host[SPLASH_LINE_BYTES];
	struct splash_lines addresses, listeners;
	int network_listeners; /* These come first. Low glass leaves out the rest, if it has one. */
};

/* Adds so many bytes of the text, as far as they are UTF-8, unless the lines are full. */
void splash_add_line(struct splash_lines *lines, const char *text, size_t length);

/* The bitmap must be blank. */
void draw_splash(struct bitmap *bitmap, struct fonts *fonts, const struct splash_text *text);
