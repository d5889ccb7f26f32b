#include "daemon/draw/glyph_table.h"

#include <errno.h>
#include <stdlib.h>

#define PAGE_GLYPHS 128

struct glyph_page {
	struct glyph *glyphs[PAGE_GLYPHS];
};

void glyph_table_clear(struct glyph_table *table)
{
	for (size_t page = 0; page < table->page_count; page++) {
		for (size_t i = 0; table->pages[page] && i < PAGE_GLYPHS; i++)
			free(table->pages[page]->glyphs[i]);
		free(table->pages[page]);
	}
	free(table->pages);
	*table = (struct glyph_table){ 0 };
}

const struct glyph *glyph_table_find(const struct glyph_table *table, uint32_t codepoint)
{
	size_t page = codepoint / PAGE_GLYPHS;

	if (page >= table->page_count || !table->pages[page])
		return NULL;
	return table->pages[page]->glyphs[codepoint % PAGE_GLYPHS];
}

static struct glyph_page *require_page(struct glyph_table *table, size_t page)
{
	if (page >= table->page_count) {
		struct glyph_page **pages =
			reallocarray(table->pages, page + 1, sizeof(struct glyph_page *));

		if (!pages)
			return NULL;
		table->pages = pages;
		while (table->page_count <= page)
			pages[table->page_count++] = NULL;
	}
	if (!table->pages[page]) {
		table->pages[page] = calloc(1, sizeof(struct glyph_page));
		table->bytes += sizeof(struct glyph_page);
	}
	return table->pages[page];
}

int glyph_table_put(struct glyph_table *table, uint32_t codepoint, struct glyph *glyph)
{
	struct glyph_page *page = require_page(table, codepoint / PAGE_GLYPHS);

	if (!page) {
		free(glyph);
		return -ENOMEM;
	}
	free(page->glyphs[codepoint % PAGE_GLYPHS]);
	page->glyphs[codepoint % PAGE_GLYPHS] = glyph;
	table->bytes += glyph_bytes(glyph);
	return 0;
}
