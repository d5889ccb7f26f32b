/* What a type of widget provides, and what it sees of a widget. For this folder only. */
#pragma once

#include "daemon/draw/icons.h"
#include "daemon/draw/text.h"
#include "daemon/scene/widgets/measure.h"
#include "daemon/scene/widgets/menu_item.h"
#include "protocol/limit.h"

#define NO_VALUE_TEXT "--"

struct widget {
	unsigned int references;
	size_t bytes;
	const struct scene_config *config;
	const struct widget_kind *kind;
	struct widget_args args; /* What they point to follows the struct. */
	struct placement placement;
	struct text_style style;
	struct icon icon;  /* Its caption's, or its value. */
	int64_t since_ms;  /* When its animation began. */
	int64_t valued_ms; /* When its value came. */
	union {
		struct size content; /* Of a label's text, or an image's dots. */
		int16_t column_w[LIMIT_TABLE_COLUMNS];
		struct menu_state menu;
	};
};

/* Room for what a type puts into the arguments, until the widget has its own copy. */
struct widget_scratch {
	char text[LIMIT_WIDGET_TEXT_BYTES + 1];
	union {
		double values[LIMIT_GRAPH_VALUES];
		struct value lines[LIMIT_LOG_LINES];
		uint8_t dots[BITMAP_MAX_BYTES];
	};
};

/* A widget in the making. Its arguments are the old ones, overlaid with those of the change. */
struct widget_draft {
	struct widget widget;
	const struct widget *old; /* NULL if there was none of this type. */
	const struct widget_change *change;
	bool keeps_look; /* Only the value changes, so what was chosen for the old one holds. */
	bool has_lapsed; /* The old value had gone stale. */
	struct widget_scratch *scratch;
	struct problem *problem;
};

struct widget_kind {
	/* It has a border by default, round its body alone, and may have figures beside that. */
	bool is_chart;
	/* It shows its icon and title within its body. */
	bool has_own_caption;
	/* Checks the draft and completes it. Returns 0, or a negative errno with a problem. */
	int (*prepare)(struct widget_draft *draft);
	/* Paints its body on a blank area, and nowhere else. Returns as widget_paint() does. */
	int64_t (*paint)(const struct widget *widget, struct bitmap *bitmap, struct rect area,
			 struct moment now);
	enum role (*role)(const struct widget *widget);
	/* What its body needs in that style. */
	struct needs (*measure)(const struct widget *widget, const struct text_style *style,
				struct size glass);
};

extern const struct widget_kind bar_kind, clock_kind, gauge_kind, graph_kind, icon_kind, label_kind,
	log_kind, menu_kind, picture_kind, table_kind;

/* The style of its value in that placement. */
struct text_style widget_style(const struct widget *widget, const struct placement *placement);

/* Whether it must show that it has no value. */
bool widget_lacks_value(const struct widget *widget, int64_t now_ms);

/* Says "the value of NAME", and then the rest. Returns -EINVAL. */
int widget_refuse_value(const struct widget_draft *draft, enum problem_code code,
			const char *format, ...) __attribute__((format(printf, 3, 4)));

static inline int line_height(const struct text_style *style)
{
	return font_height(style->font) * style->scale;
}

static inline int letter_width(const struct text_style *style)
{
	return font_width(style->font) * style->scale;
}

/* The top of text of this height, when it is centred in the area. */
static inline int centred_top(struct rect area, int height)
{
	/* Most letters leave the bottom row blank, so an odd row goes above them. */
	return area.y + (area.h - height + (area.h > height)) / 2;
}

static inline struct needs needs_exactly(struct size size)
{
	return (struct needs){ size, size, size };
}
