/* Our own icons, for where a font's would be a blob. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define ICON_DOTS_SIDE 8

/* Returns NULL past the last. */
const char *icon_dots_name(size_t index);

/* Returns the index of the icon of that very name, or -1. */
int icon_dots_find(const char *name);

bool icon_dots_get(size_t index, int x, int y);
