/* The configured fonts, by name. One thread at a time may use them. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "common/reason.h"
#include "protocol/problem.h"

#define FONT_DEFAULT "small"
#define FONT_MAX_PIXELS 128

struct font_spec {
	const char *name, *path;
	int pixels; /* 0 is a bitmap font's own size. */
};

struct font;
struct fonts;

/*
 * Opens the built-in fonts (tiny, small, medium, large, huge) and those given, which replace any
 * of the same name. Copies the specs. Returns 0 or a negative errno.
 */
int fonts_open(struct fonts **fonts, const struct font_spec *specs, size_t count,
	       struct reason *reason);
void fonts_close(struct fonts *fonts);

/* Both return NULL if there is no such font. */
struct font *fonts_find(struct fonts *fonts, const char *name);
struct font *fonts_at(struct fonts *fonts, size_t index);

/* NULL names the default. Returns 0, or a negative errno with a problem that lists the fonts. */
int fonts_require(struct fonts *fonts, const char *name, struct font **font,
		  struct problem *problem);

/* The fonts that have built-in names, from the largest down. Returns NULL past the smallest. */
struct font *fonts_by_size(struct fonts *fonts, size_t index);

/* A count that rises whenever a glyph or an advance may have been wrong for want of memory. */
unsigned int fonts_failures(const struct fonts *fonts);

const char *font_name(const struct font *font);
int font_height(const struct font *font); /* Of a line. */
int font_width(const struct font *font);  /* The advance of a digit. */
int font_ascent(const struct font *font); /* From the top of a line to its baseline. */

/* The rows of a line that digits ink, counted from its top. */
struct digit_rows {
	int top, height;
};

struct digit_rows font_digit_rows(struct font *font);

/* Whether all of the text is legible in the font: no box, and no letter without its accent. */
bool font_can_show(struct font *font, const char *text);
