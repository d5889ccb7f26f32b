/* A font has a glyph for every character, and remembers those that it was last asked for. */
#pragma once

#include "daemon/draw/font_source.h"
#include "daemon/draw/fonts.h"

/*
 * Takes over the source's face. Its system faces must outlive the font. Returns NULL if out of
 * memory.
 */
struct font *font_new(const char *name, const struct font_source *source);
void font_free(struct font *font);

/* How far the pen moves. It renders nothing. */
int font_advance(struct font *font, const struct character *character);

/* The glyph lasts until the font is asked for another. Returns NULL if out of memory. */
const struct glyph *font_glyph(struct font *font, const struct character *character);
