/*
 * Icons by name: those of Material Design Icons, with or without "mdi:", and Home Assistant's
 * weather conditions. One thread at a time may use them.
 */
#pragma once

#include "daemon/draw/icon_names.h"
#include "daemon/draw/shapes.h"
#include "protocol/problem.h"

#define ICON_FONT_PACKAGE "fonts-materialdesignicons-webfont"
#define ICON_FONT_DEFAULT                                                                          \
	"/usr/share/fonts/truetype/materialdesignicons-webfont/materialdesignicons-webfont.ttf"

#define ICON_MIN_SIDE 8
#define ICON_FONT_MIN_SIDE 14 /* Below this, only our own icons are legible. */
#define ICON_MAX_SIDE 128

struct icons;

/* A plain value, good for as long as its icons are. All zeroes is no icon. */
struct icon {
	struct icons *icons;
	struct icon_name name;
};

/*
 * The font is opened when an icon first needs it; with a NULL path there is none. The path must
 * outlive the icons. Returns NULL if out of memory.
 */
struct icons *icons_new(const char *font_path);
void icons_free(struct icons *icons);

/*
 * Returns 0, or a negative errno with a problem for the field: not_found with the nearest name,
 * unsupported if the icon needs a font that is not there, or limit if it cannot be opened now.
 */
int icons_find(struct icons *icons, const char *name, const char *field, struct icon *icon,
	       struct problem *problem);

/*
 * The same without the check, for a name that was good once, such as a saved one. If no icon has
 * it when it is drawn, a question mark shows.
 */
struct icon icons_recall(struct icons *icons, const char *name);

/* The side of the smallest square in which it is legible. */
int icon_least_side(const struct icon *icon);

/* Replaces the dots of the largest square that is centred in the area. No icon draws nothing. */
void icon_draw(const struct icon *icon, struct bitmap *bitmap, struct rect area);
