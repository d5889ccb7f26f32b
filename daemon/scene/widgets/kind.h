/* What a type of widget provides, and what it sees of a widget. For this folder only. */
#pragma once

#include "daemon/draw/text.h"
#include "daemon/scene/widgets/widget.h"
#include "protocol/limit.h"

struct widget {
	unsigned int references;
	size_t bytes;
	struct widget_args args; /* What they point to follows the struct. */
	struct text_style style; /* For the types that show text. */
	struct size text_size;
	int line_height;  /* Of a label or a clock; otherwise 0. */
	locale_t locale;  /* Of a clock. */
	int64_t since_ms; /* When its animation began. */
};

/* Room for what a type puts into the arguments, until the widget has its own copy. */
union widget_scratch {
	double values[LIMIT_GRAPH_VALUES];
	uint8_t dots[BITMAP_MAX_BYTES];
};

/* A widget in the making. Its arguments are the old ones, overlaid with those of the change. */
struct widget_draft {
	struct widget widget;
	const struct widget *old; /* NULL if there was none of this type. */
	const struct widget_change *change;
	union widget_scratch *scratch;
	struct problem *problem;
};

struct widget_kind {
	bool border; /* By default. */
	/* Checks the draft and completes it. Returns 0, or a negative errno with the problem set.
	 */
	int (*prepare)(struct widget_draft *draft);
	/* Paints on a blank area, and nowhere else. Returns as widget_paint() does. */
	int64_t (*paint)(const struct widget *widget, struct bitmap *bitmap, struct rect area,
			 struct moment now);
};

extern const struct widget_kind bar_kind, clock_kind, gauge_kind, graph_kind, label_kind,
	picture_kind;

/* The box, less the border and the gap within it. */
struct rect widget_inside(const struct widget *widget);

static inline bool value_given(const struct value *value)
{
	return value->text || value->list || value->number.given;
}
