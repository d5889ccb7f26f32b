/* One font file at one size, through FreeType. Faces share nothing, so each may have its thread. */
#pragma once

#include "common/reason.h"
#include "daemon/draw/glyph.h"

struct face;

/*
 * With 0 pixels, a bitmap font has its own size. Returns 0 or a negative errno. A file of modest
 * size is copied into memory, where nothing can change it.
 */
int face_open(struct face **face, const char *path, int pixels, struct reason *reason);

/* The same for a font that is drawn in whole dots at this size. No file is copied. */
int face_open_dotted(struct face **face, const char *path, int pixels, struct reason *reason);

void face_close(struct face *face);

/* Whether its file has changed or failed, so that it has only the glyphs it has already read. */
bool face_is_spoilt(const struct face *face);

/* Its line, and the advance of a digit. */
struct glyph_room face_room(const struct face *face);

/* If these two fail for a reason that may pass, they set errno. */

/* Costs far less than rendering. Returns -1 if the face lacks the character. */
int face_advance(struct face *face, uint32_t codepoint);

/* Returns a glyph that the caller frees, or NULL if the face lacks the character. */
struct glyph *face_render(struct face *face, uint32_t codepoint);

/* Glyphs by name, as an icon font has them. Index 0 is none. */
unsigned int face_find_name(struct face *face, const char *name);

/* Writes a glyph's name, which may be empty. Returns false past the last glyph. */
bool face_name_at(struct face *face, unsigned int index, char *name, size_t size);

/*
 * Renders at an em of that many pixels, which the face keeps from then on. left and top count from
 * the top left corner of the em. Returns a glyph that the caller frees, or NULL.
 */
struct glyph *face_render_em(struct face *face, unsigned int index, int pixels);
