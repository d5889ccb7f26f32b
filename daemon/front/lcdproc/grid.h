/* The cells that LCDproc clients are told the display has. */
#pragma once

#include "daemon/scene/scene.h"

#define LP_MAX_COLS 64
#define LP_MAX_ROWS 24

struct lp_grid {
	int cols, rows;
	int cell_width, cell_height;
	const char *font;
	bool is_native; /* If not, text is drawn on the canvas, in that font. */
	bool has_backlight;
};

struct lp_grid lp_grid_of(const struct scene_config *config, bool native);
