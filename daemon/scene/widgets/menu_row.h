/* One row of a menu. For this folder only. */
#pragma once

#include "daemon/scene/widgets/kind.h"

#define ROW_MARGIN 2 /* Dots between the text and the ends of the highlight. */

struct menu_row {
	const struct widget *widget;
	const struct menu_item *item;
	struct bitmap *bitmap;
	struct rect window; /* Nothing is drawn outside it. */
	struct rect line;   /* Of its text. */
	struct rect bar;    /* That highlights it. */
	bool is_selected;
};

/* Returns when its text next moves, or NEVER. */
int64_t menu_row_paint(const struct menu_row *row, struct moment now);

/* A triangle as high as digits, in a line of text. Its base is at x; step is 1 or -1. */
void menu_paint_arrow(struct bitmap *bitmap, struct rect window, struct point at, int step,
		      const struct text_style *style);
int menu_arrow_width(const struct text_style *style);
