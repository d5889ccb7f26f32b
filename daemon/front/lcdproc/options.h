/* The settings of the LCDproc front end. */
#pragma once

#include <stdbool.h>

enum lcdproc_grid { LCDPROC_GRID_SMALL, LCDPROC_GRID_NATIVE };

struct lcdproc_options {
	enum lcdproc_grid grid;
	const char *charset; /* As iconv names it. */
	bool takes_remote_keys;
};
