/* What a scene is drawn for, and with. */
#pragma once

#include <locale.h>

#include "backends/frame.h"
#include "daemon/draw/cell_font.h"
#include "daemon/draw/fonts.h"
#include "daemon/draw/icons.h"

struct scene_config {
	const struct module *module;
	bool has_backlight;
	struct fonts *fonts;
	struct icons *icons;
	struct cell_font *cell_font;
	locale_t locale;			 /* For clocks; 0 is the C locale. */
	const struct key_claimant *key_claimant; /* NULL if there is none. */
};
