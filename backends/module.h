/* The table of display modules, and the geometry that follows from a row of it. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "backends/controller.h"

/* How a module looks, for previews. Colours are 0xRRGGBB. */
struct module_look {
	const char *description;
	bool negative; /* A dot that is on is brighter than its ground. */
	uint32_t on_color, off_color;
	int dot_width_um, dot_height_um, pitch_x_um, pitch_y_um;
};

struct module_model {
	const char *name;
	const char *part_number; /* NULL if it is sold under many. */
	enum controller_id controller;
	int width, height;
	int ram_kib;	    /* Beside a controller that has none of its own. */
	bool parallel_only; /* The pin that selects serial mode is not on the connector. */
	struct module_look look;
};

struct module {
	const char *name; /* The model's, or "custom". */
	const struct controller *controller;
	const struct module_look *look;
	bool parallel_only;
	int width, height;
	int cell_width, cell_height;
	int rows, cols;
	int ram_kib;	    /* That may be used; 0 if it is inside the controller. */
	struct waits waits; /* The safe ones. */
};

/* Returns NULL past the last row. The first is the default. */
const struct module_model *module_model_at(unsigned int index);

/* Finds a model by its name or its part number, in any case. Returns NULL if there is none. */
const struct module_model *module_model_find(const char *name);

/* Both return 0, or -EINVAL for a layout that cannot be driven. */
int module_init(struct module *module, const struct module_model *model, int cell_width,
		struct reason *reason);
int module_init_custom(struct module *module, const struct controller *controller, int width,
		       int height, int cell_width, struct reason *reason);

/* Says what RAM is fitted. Returns 0, or -EINVAL if that cannot be. */
int module_set_ram(struct module *module, int ram_kib, struct reason *reason);
