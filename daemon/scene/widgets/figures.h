/* Writes a widget's number so that all of it shows. A part of one would be another number. */
#pragma once

#include "daemon/scene/widgets/kind.h"

#define FIGURES_BYTES 96 /* More than any glass has room for, with a unit. */

struct figures {
	char text[FIGURES_BYTES];
	struct text_style style;
};

typedef bool figures_test(struct rect area, const struct figures *figures);

/* Spells the number, rounded, and the widget's unit. Returns false if that is far too long. */
bool figures_spell(struct figures *figures, const struct widget *widget, const char *spelt,
		   int places);

/* The same for an end of its range, which is only to be measured. */
void figures_spell_end(struct figures *figures, const struct widget *widget, double end,
		       int places);

/* Returns false if there is none. A layout takes the smallest only when it is asked to. */
bool figures_take_smaller_font(struct text_style *style, const struct widget *widget);

/*
 * Starts in the style that the figures have. To pass the test they lose decimals, then take smaller
 * fonts, and then become ###. A NULL number is no value. Returns false if not even ### passes.
 */
bool figures_fit(struct figures *figures, const struct widget *widget, const char *spelt,
		 struct rect area, figures_test *fits);

/* Whether no figure would be cut or broken in a rectangle. */
figures_test figures_fit_box;

/* Whether a side of the glass would cut them, as they are aligned in the rectangle. */
bool figures_cross_edge(const struct figures *figures, struct rect area,
			const struct bitmap *bitmap);

/* Paints the number, or that there is none, fitted to the rectangle and to the glass's sides. */
void figures_paint(const struct widget *widget, const char *spelt, struct bitmap *bitmap,
		   struct rect area, enum align align);

/* The same for the widget's own value at that moment. */
void figures_paint_value(const struct widget *widget, struct bitmap *bitmap, struct rect area,
			 enum align align, int64_t now_ms);

/* The room for the ends of its range; or, if it has none, for five figures and a sign or point. */
int figures_width(const struct widget *widget, const struct text_style *style);
