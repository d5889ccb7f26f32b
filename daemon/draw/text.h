/* Lays out and draws UTF-8 text. The work follows what is visible, not the length of the text. */
#pragma once

#include "daemon/draw/fonts.h"
#include "daemon/draw/shapes.h"

#define TEXT_UNBOUNDED (-1)

struct text_style {
	struct font *font;
	int scale;
	enum align align;
	bool wrap;
	enum color color;
	/* A line too wide for the box ends in …, as does the last that fits if more follow. */
	bool ellipsis;
};

/*
 * Draws the text inside the box, whose w and h may be TEXT_UNBOUNDED. With no width, lines are
 * aligned about box.x and wrap at the bitmap's edge. It clears nothing. Returns the size drawn,
 * which leaves out what was clipped.
 */
struct size draw_text(struct bitmap *bitmap, struct rect box, const char *text,
		      const struct text_style *style);

/* Draws as much of the text in the box as lies within the window. */
struct size draw_text_within(struct bitmap *bitmap, struct rect window, struct rect box,
			     const char *text, const struct text_style *style);

/*
 * The size that the text needs in a box of this width, which may be TEXT_UNBOUNDED. Empty text is
 * one line high.
 */
struct size measure_text(const char *text, int width, const struct text_style *style);

/* The height alone, which is far cheaper for long text. It stops counting beyond any glass. */
int measure_text_height(const char *text, int width, const struct text_style *style);

/* The least width at which wrapping breaks no word. */
int measure_longest_word(const char *text, const struct text_style *style);

/* Whether its first paragraph begins at the right. */
bool text_is_right_to_left(const char *text);
