/* One font file at one size, through FreeType. Faces share nothing, so each may have its thread. */
#pragma once

#include "common/reason.h"
#include "daemon/draw/glyph.h"

struct face;

/* With 0 pixels, a bitmap font has its own size. Returns 0 or a negative errno. */
int face_open(struct face **face, const char *path, int pixels, struct reason *reason);
void face_close(struct face *face);

/* Its line, and the advance of a digit. */
struct glyph_room face_room(const struct face *face);

/* Costs far less than rendering. Returns -1 if the face lacks the character. */
int face_advance(struct face *face, uint32_t codepoint);

/* Returns a glyph that the caller frees, or NULL if the face lacks the character. */
struct glyph *face_render(struct face *face, uint32_t codepoint);
