/*
 * Finds any character for a font: in its own face, in one that it borrows from, put together from
 * its parts, in its nearest form, or as a box.
 */
#pragma once

#include "daemon/draw/system_faces.h"
#include "daemon/draw/unicode.h"

struct font_source {
	struct system_faces *system;
	struct face *face;	      /* A configured face; */
	enum system_face system_face; /* or, if that is NULL, this one. */
	int cell_width; /* If not 0, every character is made to fit its one or two cells. */
};

struct glyph_room font_source_room(const struct font_source *source);

/*
 * Both take a character that has been shaped. If a face or memory was lacking they set errno, and
 * another try may do better. The glyph is the caller's; it is NULL only if out of memory.
 */
int font_source_advance(const struct font_source *source, const struct character *character);
struct glyph *font_source_render(const struct font_source *source,
				 const struct character *character, int advance);
