/* The table of controllers: what the rest of the program may know about each. */
#pragma once

#include <stdbool.h>

#include "common/reason.h"

enum controller_id { CONTROLLER_ST7920, CONTROLLER_T6963C };

struct driver;

struct controller {
	enum controller_id id;
	const char *name;
	const struct driver *driver;
	int cell_height;
	bool has_narrow_cells; /* Cells may be 6 dots wide as well as 8. */
	bool can_mix;	       /* The layers combine by OR and AND as well as by XOR. */
	int cursor_cells;      /* The cursor covers an aligned group of this many cells. */
	int cursor_max_height;
	/* Returns 0, or -EINVAL if the driver cannot address such a glass. */
	int (*check_size)(int width, int height, int cell_width, struct reason *reason);
};

/* Returns NULL past the last row. */
const struct controller *controller_at(unsigned int index);

/* Ignores case. Returns NULL if there is no such controller. */
const struct controller *controller_find(const char *name);
