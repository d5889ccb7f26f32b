/* What a layout asks of a widget. No answer depends on the widget's value. */
#pragma once

#include "daemon/scene/widgets/widget.h"

enum role {
	ROLE_FIGURE, /* A number, or the time. */
	ROLE_TEXT,   /* A line of it. */
	ROLE_BAR,
	ROLE_DIAL,
	ROLE_PLOT,  /* A graph, or an upright bar. */
	ROLE_LINES, /* As many as there is room for. */
	ROLE_ICON,
	ROLE_IMAGE,
	ROLE_COUNT,
};

struct needs {
	struct size bare;   /* In less, it cannot show a value. */
	struct size least;  /* What it gets, unless it is told to take less. */
	struct size wanted; /* What it looks well in. */
};

enum role widget_role(const struct widget *widget);

/* The smallest built-in font, but for tiny, in which its caption is legible. */
struct font *widget_caption_font(const struct widget *widget);

/*
 * What it would need with the placement's fonts and caption, on a glass of this size. Sets the
 * placement's caption_w and figures_w to what those need.
 */
struct needs widget_measure(const struct widget *widget, struct placement *placement,
			    struct size glass);
