/* What the widgets that fill their box with lines have in common. */
#pragma once

#include "daemon/scene/widgets/kind.h"

enum role lines_role(const struct widget *widget);

/* For a widget that is of use with so few rows. */
struct needs lines_measure(const struct text_style *style, int least_rows);

/* If the widget has no value, paints that and returns true. */
bool lines_paint_lack(const struct widget *widget, struct bitmap *bitmap, struct rect area,
		      int64_t now_ms);
