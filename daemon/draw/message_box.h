/* A framed message that takes the whole glass, on as many pages as it needs. */
#pragma once

#include "daemon/draw/icons.h"
#include "daemon/draw/text.h"

/* A plain value. The text and the fonts must outlive it. */
struct message_box {
	const char *text;
	struct text_style style;
	struct icon icon;
	struct rect icon_area;
	struct rect window; /* It shows a page of the text. */
	int text_height, pages;
	bool is_open; /* The text needs the top and bottom rows, so the frame has only its sides. */
};

/* Takes the largest font that fits and has the characters, or else pages in the smallest. */
struct message_box message_box_plan(struct size glass, struct fonts *fonts, const char *text,
				    struct icon icon);

/* How long the fullest page takes to read. */
int64_t message_box_reading_ms(const struct message_box *box);

/* The bitmap must be blank, and of the size that was planned for. */
void message_box_draw(const struct message_box *box, struct bitmap *bitmap, int page);
