#include "daemon/front/lcdproc/grid.h"

#include <sys/param.h>

/* What most clients are laid out for. */
#define USUAL_COLS 20
#define USUAL_ROWS 4

static int cells_along(int dots, int cell, int most)
{
	return MAX(MIN(dots / cell, most), 1);
}

/* In the small font, such a layout would be lost in a corner of a large glass. */
static const struct font *choose_font(const struct scene_config *config)
{
	const struct font *medium = fonts_find(config->fonts, "medium");

	if (font_width(medium) * USUAL_COLS <= config->module->width &&
	    font_height(medium) * USUAL_ROWS <= config->module->height)
		return medium;
	return fonts_find(config->fonts, "small");
}

struct lp_grid lp_grid_of(const struct scene_config *config, bool native)
{
	const struct module *module = config->module;
	const struct font *font = choose_font(config);
	int width = native ? module->cell_width : MAX(font_width(font), 1);
	int height = native ? module->cell_height : MAX(font_height(font), 1);

	return (struct lp_grid){
		.cols = cells_along(module->width, width, LP_MAX_COLS),
		.rows = cells_along(module->height, height, LP_MAX_ROWS),
		.cell_width = width,
		.cell_height = height,
		.font = font_name(font),
		/* Where the two agree, the controller's own characters cost fewer writes. */
		.is_native = width == module->cell_width && height == module->cell_height,
		.has_backlight = config->has_backlight,
	};
}
