/* Breaks text into lines, and measures them. */
#pragma once

#include "daemon/draw/text.h"
#include "daemon/draw/unicode.h"

/* Sizes stop growing here, far beyond any glass and well short of overflow. */
#define LINE_FAR (1 << 24)

#define LINE_ELLIPSIS ((struct character){ .codepoint = 0x2026, .cells = 1 })

struct line {
	const char *start, *end;
	const char *next; /* NULL after the last line. */
	int width;
	bool cut; /* An ellipsis follows, within the width. */
};

/* One that is not wrapped is measured only until it is wide enough. */
struct line line_at(const char *start, int width, int enough, const struct text_style *style);

/* As much of the line as leaves room for an ellipsis. */
struct line line_cut(struct line whole, int width, const struct text_style *style);

/* x is the pen's distance from the start of the line. */
int line_advance(int x, const struct character *character, const struct text_style *style);

int line_scale(const struct text_style *style);
int line_height(const struct text_style *style);
