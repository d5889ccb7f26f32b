/* Turns a screen into the typed commands that a JSON client would send. */
#pragma once

#include "daemon/front/lcdproc/batch.h"
#include "daemon/front/lcdproc/layout.h"

/* A new screen is made, a deleted one removed, and a live one drawn as the layout has it. */
void lp_paint(struct lp_batch *batch, const struct lp_grid *grid, const struct lp_screen *screen,
	      const struct lp_layout *layout);
