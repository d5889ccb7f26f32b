/* A pure function from a tree of widgets and a glass to boxes, fonts and pages. */
#pragma once

#include "daemon/scene/layout/tree.h"
#include "daemon/scene/widgets/widget.h"

struct arrangement {
	/* The caller sets these. */
	const struct layout *layout;
	struct widget *const *widgets; /* One for each leaf. Their values and boxes play no part. */
	struct size glass;
	struct fonts *fonts;
	bool makes_do; /* What asks for more than the glass gets the glass, and is no error. */

	struct placement *placements; /* Room for one for each widget. */
	int pages;
};

/* Returns 0, or a negative errno with a problem that names the item. */
int layout_arrange(struct arrangement *arrangement, struct problem *problem);
