#include "daemon/scene/glyphs.h"

#include <errno.h>
#include <stdlib.h>

#include "protocol/limit.h"

struct glyphs {
	unsigned int refs;
	size_t count;
	struct custom_glyph sorted[];
};

struct glyphs *glyphs_ref(struct glyphs *glyphs)
{
	if (glyphs)
		glyphs->refs++;
	return glyphs;
}

void glyphs_unref(struct glyphs *glyphs)
{
	if (glyphs && --glyphs->refs == 0)
		free(glyphs);
}

static int compare(const void *codepoint, const void *glyph)
{
	return (int)*(const uint32_t *)codepoint -
	       (int)((const struct custom_glyph *)glyph)->codepoint;
}

const struct custom_glyph *glyphs_find(const struct glyphs *glyphs, uint32_t codepoint)
{
	if (!glyphs)
		return NULL;
	return bsearch(&codepoint, glyphs->sorted, glyphs->count, sizeof(struct custom_glyph),
		       compare);
}

const struct custom_glyph *glyphs_at(const struct glyphs *glyphs, size_t index)
{
	return glyphs && index < glyphs->count ? &glyphs->sorted[index] : NULL;
}

/* Makes the table in which the code point has this glyph, or none. */
static int rebuild(struct glyphs **glyphs, uint32_t codepoint, const struct custom_glyph *glyph)
{
	struct glyphs *old = *glyphs;
	size_t count = old ? old->count : 0, at = 0;
	struct glyphs *new = calloc(1, sizeof(*new) + (count + 1) * sizeof(struct custom_glyph));

	if (!new)
		return -ENOMEM;
	for (; at < count && old->sorted[at].codepoint < codepoint; at++)
		new->sorted[new->count++] = old->sorted[at];
	if (glyph)
		new->sorted[new->count++] = *glyph;
	for (; at < count; at++)
		if (old->sorted[at].codepoint != codepoint)
			new->sorted[new->count++] = old->sorted[at];

	*glyphs = glyphs_ref(new);
	glyphs_unref(old);
	return 0;
}

int glyphs_define(struct glyphs **glyphs, const struct custom_glyph *glyph)
{
	if (glyphs_at(*glyphs, LIMIT_GLYPHS - 1) && !glyphs_find(*glyphs, glyph->codepoint))
		return -ENOSPC;
	return rebuild(glyphs, glyph->codepoint, glyph);
}

int glyphs_forget(struct glyphs **glyphs, uint32_t codepoint)
{
	return rebuild(glyphs, codepoint, NULL);
}
