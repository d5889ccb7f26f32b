/* How a widget's box is shared among its border, caption, figures and body. */
#pragma once

#include "daemon/scene/widgets/kind.h"

/* A part that the widget lacks has no width. */
struct parts {
	struct rect border, caption, figures, body;
};

struct parts parts_of(const struct widget *widget);

/* Sets the placement of a widget that is in no layout. */
void parts_place_in_own_box(struct widget *widget);

/* A layout chose the font without knowing the text, which may be in another script. */
void parts_take_legible_font(struct widget *widget, const char *text);
