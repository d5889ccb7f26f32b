/* What pictures are made with and from, as the settings name it. */
#pragma once

#include <locale.h>

#include "daemon/draw/cell_font.h"
#include "daemon/draw/icons.h"
#include "daemon/settings/settings.h"

/* Starts as all zeroes. */
struct assets {
	struct fonts *fonts;
	struct icons *icons;
	struct cell_font *grid_font, *panel_font; /* One for each thread. */
	locale_t locale;
};

/*
 * Also checks the start-up file and the state folder. Returns 0; -EINVAL if a setting is at fault;
 * or another negative errno. Close them in any case.
 */
int assets_open(struct assets *assets, const struct settings *settings, struct reason *reason);
void assets_close(struct assets *assets);
