/* Turns a screen into the typed commands that a JSON client would send. */
#pragma once

#include "daemon/front/lcdproc/pen.h"
#include "daemon/front/lcdproc/sheet.h"

/* A new screen is made, a deleted one removed, and a live one drawn as the sheet has it. */
void lp_paint(struct lp_pen *pen, const struct lp_grid *grid, const struct lp_screen *screen,
	      const struct lp_sheet *sheet);
