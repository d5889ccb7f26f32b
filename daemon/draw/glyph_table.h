/* Glyphs by code point. */
#pragma once

#include "daemon/draw/glyph.h"

struct glyph_page;

/* Starts as all zeroes. */
struct glyph_table {
	struct glyph_page **pages;
	size_t page_count;
	size_t bytes; /* About how much memory it holds. */
};

void glyph_table_clear(struct glyph_table *table);

/* Returns NULL if it has none. */
const struct glyph *glyph_table_find(const struct glyph_table *table, uint32_t codepoint);

/* Takes over the glyph, even if it fails. Returns 0 or -ENOMEM. */
int glyph_table_put(struct glyph_table *table, uint32_t codepoint, struct glyph *glyph);
