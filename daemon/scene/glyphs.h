/* The characters whose look clients have defined. Scenes share a table until one changes it. */
#pragma once

#include "backends/frame.h"

struct custom_glyph {
	uint32_t codepoint;
	int cells;
	struct cell_dots dots[2];
};

/* NULL is the empty table. */
struct glyphs;

struct glyphs *glyphs_ref(struct glyphs *glyphs);
void glyphs_unref(struct glyphs *glyphs);

/* Both return NULL if there is no such glyph. */
const struct custom_glyph *glyphs_find(const struct glyphs *glyphs, uint32_t codepoint);
const struct custom_glyph *glyphs_at(const struct glyphs *glyphs, size_t index);

/* Both replace *glyphs. They return 0, -ENOSPC for a glyph too many, or -ENOMEM. */
int glyphs_define(struct glyphs **glyphs, const struct custom_glyph *glyph);
int glyphs_forget(struct glyphs **glyphs, uint32_t codepoint);
