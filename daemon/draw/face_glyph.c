#include "daemon/draw/face_glyph.h"

#include <string.h>
#include <sys/param.h>

#include FT_OUTLINE_H

#define DOT 64	      /* In an outline's units. */
#define MAX_DOTTED 32 /* Each way. */

/* Bitmap fonts may have several bits a dot. */
static bool is_inked(const FT_Bitmap *bitmap, const uint8_t *row, unsigned int x)
{
	switch (bitmap->pixel_mode) {
	case FT_PIXEL_MODE_GRAY2:
		return row[x / 4] & 0x80 >> x % 4 * 2;
	case FT_PIXEL_MODE_GRAY4:
		return row[x / 2] & 0x80 >> x % 2 * 4;
	case FT_PIXEL_MODE_GRAY:
		return row[x] & 0x80;
	default:
		return false;
	}
}

static void copy_row(const FT_Bitmap *bitmap, const uint8_t *from, uint8_t *to)
{
	unsigned int width = bitmap->width;

	if (bitmap->pixel_mode == FT_PIXEL_MODE_MONO) {
		memcpy(to, from, howmany(width, 8));
		if (width % 8)
			to[width / 8] &= 0xff00 >> width % 8;
		return;
	}
	for (unsigned int x = 0; x < width; x++)
		to[x / 8] |= is_inked(bitmap, from, x) << (7 - x % 8);
}

struct glyph *glyph_from_bitmap(FT_GlyphSlot slot)
{
	const FT_Bitmap *bitmap = &slot->bitmap;
	struct glyph *glyph;

	if (bitmap->width > FACE_MAX_DOTS || bitmap->rows > FACE_MAX_DOTS || bitmap->pitch < 0)
		return NULL;
	glyph = glyph_new(bitmap->width, bitmap->width ? bitmap->rows : 0);
	if (!glyph)
		return NULL;
	glyph->left = slot->bitmap_left;
	glyph->top = slot->bitmap_top;
	for (int y = 0; y < glyph->height; y++)
		copy_row(bitmap, bitmap->buffer + y * bitmap->pitch,
			 glyph->bits + y * glyph_stride(glyph));
	return glyph;
}

/*
 * An upright edge turns over the dots to its right, from one of its ends to the other. Returns
 * false if the outline is not made of upright and level edges between dots.
 */
static bool mark_edges(const FT_Outline *outline, const FT_BBox *box, uint64_t *turns)
{
	for (int contour = 0, i = 0; contour < outline->n_contours; contour++) {
		int last = outline->contours[contour];

		for (FT_Vector from = outline->points[last]; i <= last;
		     from = outline->points[i++]) {
			FT_Vector to = outline->points[i];
			uint64_t right = UINT64_MAX >> (to.x - box->xMin) / DOT;

			if (FT_CURVE_TAG(outline->tags[i]) != FT_CURVE_TAG_ON || to.x % DOT ||
			    to.y % DOT || (to.x != from.x && to.y != from.y))
				return false;
			turns[(box->yMax - from.y) / DOT] ^= right;
			turns[(box->yMax - to.y) / DOT] ^= right;
		}
	}
	return true;
}

struct glyph *glyph_from_dotted_outline(FT_GlyphSlot slot)
{
	uint64_t turns[MAX_DOTTED + 1] = { 0 }, row = 0;
	struct glyph *glyph;
	FT_Pos width, height;
	uint8_t *byte;
	FT_BBox box;

	FT_Outline_Get_CBox(&slot->outline, &box);
	width = box.xMax / DOT - box.xMin / DOT;
	height = box.yMax / DOT - box.yMin / DOT;
	if (width >= MAX_DOTTED || height >= MAX_DOTTED || !mark_edges(&slot->outline, &box, turns))
		return NULL;
	glyph = glyph_new(width, height);
	if (!glyph)
		return NULL;
	glyph->left = box.xMin / DOT;
	glyph->top = box.yMax / DOT;
	byte = glyph->bits;
	for (int y = 0; y < height; y++) {
		row ^= turns[y];
		for (int x = 0; x < width; x += 8)
			*byte++ = row >> (GLYPH_RUN_DOTS - 8 - x);
	}
	return glyph;
}
