/* A font has a glyph for every character: its own face's, a fallback's, or a box. */
#pragma once

#include "daemon/draw/fonts.h"
#include "daemon/draw/system_faces.h"
#include "daemon/draw/unicode.h"

struct font_recipe {
	const char *name;
	struct system_faces *system;  /* Must outlive the font. */
	struct face *face;	      /* A configured face, which the font takes over; */
	enum system_face system_face; /* or, if that is NULL, this one. */
	int cell_width; /* If not 0, every character is made to fit its one or two cells. */
};

/* Returns NULL if out of memory. */
struct font *font_new(const struct font_recipe *recipe);
void font_free(struct font *font);

/* How far the pen moves. It renders nothing. */
int font_advance(struct font *font, struct character character);

/* The glyph lasts until the font is asked for another. Returns NULL if out of memory. */
const struct glyph *font_glyph(struct font *font, struct character character);
