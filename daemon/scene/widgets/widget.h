/*
 * A widget owns a box on a screen and paints its value there. Widgets never change: a new value
 * makes a new widget, so screens and their drafts can share them.
 */
#pragma once

#include "common/decimal.h"
#include "daemon/draw/fonts.h"
#include "daemon/draw/image.h"
#include "daemon/scene/config.h"
#include "daemon/scene/moment.h"

struct widget;

/* Where a widget lies, and how it uses the room. Without a layout, it follows from its own box. */
struct placement {
	struct rect box;
	int page;

	/* For the value, unless the widget's own fields say otherwise. */
	struct font *font;
	int scale;
	enum align align;

	/* The caption is its icon and title; figures are those of a bar or a graph. */
	struct font *caption_font;
	int title_lines; /* The most that a title above may wrap to. */
	int caption_w, figures_w;
	bool caption_above;
	bool figures_below; /* The body, and not in the line of a caption above. */

	bool by_layout;
	bool is_compact; /* It is no taller than its text, however tall the box. */
};

struct widget_change {
	const struct widget_args *args;	   /* Fields that are not given keep their values, */
	bool replaces;			   /* unless this is set: then only the value is kept. */
	const struct placement *placement; /* A layout's, or NULL for no new one. */
	const struct image *image;	   /* An image widget's new picture, decoded; or NULL. */
	const struct scene_config *config;
	int64_t now_ms;
	bool restores; /* What was good when it was saved is taken on trust. */
};

/*
 * Makes what old becomes by the change; old is NULL for a new widget. Release the result with
 * widget_unref(). Returns 0, or a negative errno with the problem set.
 */
int widget_derive(struct widget **widget, const struct widget *old,
		  const struct widget_change *change, struct problem *problem);

/* Whether a change by these leaves all but the value as it was. */
bool widget_args_are_only_a_value(const struct widget_args *args);

struct widget *widget_ref(struct widget *widget);
void widget_unref(struct widget *widget);

/*
 * The arguments that would make this widget from nothing, a graph's history and an image's dots
 * (as raw data) included. They last as long as the widget. In a layout it has no area, and may have
 * no name.
 */
const struct widget_args *widget_args(const struct widget *widget);
const char *widget_type_name(const struct widget *widget);

const struct placement *widget_placement(const struct widget *widget);
struct rect widget_box(const struct widget *widget);

/* Whether it has ever been given a value, even null. */
bool widget_was_set(const struct widget *widget);

/* What it shows at that moment, as a query tells it. A reading's number is spelt into text. */
struct value widget_value(const struct widget *widget, int64_t now_ms,
			  char text[DECIMAL_SPELT_BYTES]);

/* What it counts for against the limit on memory. */
size_t widget_bytes(const struct widget *widget);

/* Clears the box and paints in it. Returns when the look next changes by itself, or NEVER. */
int64_t widget_paint(const struct widget *widget, struct bitmap *bitmap, struct moment now);
