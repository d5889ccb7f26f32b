/* What a scene is drawn for, and with. */
#pragma once

#include <locale.h>

#include "backends/frame.h"
#include "daemon/draw/cell_font.h"
#include "daemon/draw/fonts.h"
#include "daemon/draw/icons.h"
#include "protocol/command.h"

struct scene_config {
	const struct module *module;
	bool has_backlight, has_buzzer;
	struct fonts *fonts;
	struct icons *icons;
	struct cell_font *cell_font;
	locale_t locale;			 /* For clocks; 0 is the C locale. */
	const struct key_claimant *key_claimant; /* NULL if there is none. */
	const struct strings *readable_topics;	 /* Filters; NULL if there is no broker. */
};
