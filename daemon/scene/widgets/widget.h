/*
 * A widget owns a box on a screen and paints its value there. Widgets never change: a new value
 * makes a new widget, so screens and their drafts can share them.
 */
#pragma once

#include <locale.h>

#include "daemon/draw/fonts.h"
#include "daemon/draw/image.h"
#include "daemon/scene/moment.h"

struct widget;

struct widget_change {
	const struct widget_args *args; /* Fields that are not given keep their values. */
	const struct image *image;	/* An image widget's new picture, decoded; or NULL. */
	struct fonts *fonts;
	int64_t now_ms;
	locale_t locale; /* For the names of days and months; 0 is the C locale. */
};

/*
 * Makes what old becomes by the change; old is NULL for a new widget. Release the result with
 * widget_unref(). Returns 0, or a negative errno with the problem set.
 */
int widget_derive(struct widget **widget, const struct widget *old,
		  const struct widget_change *change, struct problem *problem);

struct widget *widget_ref(struct widget *widget);
void widget_unref(struct widget *widget);

/*
 * The arguments that would make this widget from nothing, a graph's history and an image's dots
 * (as raw data) included. They last as long as the widget.
 */
const struct widget_args *widget_args(const struct widget *widget);

struct rect widget_box(const struct widget *widget);

/* The memory that it holds. */
size_t widget_bytes(const struct widget *widget);

/* Clears the box and paints in it. Returns when the look next changes by itself, or NEVER. */
int64_t widget_paint(const struct widget *widget, struct bitmap *bitmap, struct moment now);
