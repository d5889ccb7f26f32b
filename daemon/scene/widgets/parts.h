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

/* Whether a layout chose its font, which it did without knowing the value. */
bool parts_may_change_font(const struct widget *widget);

/* Such a font may lack the script that the text is in. */
void parts_take_legible_font(struct widget *widget, const char *text);
