/* How a menu looks. For this folder only. */
#pragma once

#include "daemon/scene/widgets/kind.h"

#define ROW_GAP 2 /* Dots, so that a highlight keeps clear of the letters. */

int64_t menu_paint(const struct widget *widget, struct bitmap *bitmap, struct rect area,
		   struct moment now);

/* The height that its own title and icon take. */
int menu_heading_height(const struct widget *widget, const struct text_style *style);
