#include "daemon/draw/face.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include <ft2build.h>
#include FT_FREETYPE_H
#include FT_ADVANCES_H

#define DEFAULT_PIXELS 16
#define MAX_GLYPH_DOTS 512 /* Each way. */

/*
 * Hinting makes small letters legible and changes their advances, but it is too slow to measure a
 * long text with. Beyond Latin, Greek and Cyrillic, the advance is the unhinted one.
 */
#define FIRST_UNHINTED_ADVANCE 0x530

struct unpacked_glyph {
	uint32_t codepoint;
	struct glyph *glyph;
};

struct face {
	FT_Library library;
	FT_Face file; /* NULL once it is unpacked. */
	struct glyph_room room;
	struct unpacked_glyph *unpacked; /* By code point. */
	size_t unpacked_count;
};

static int round_26_6(FT_Pos value)
{
	return (int)((value + 32) >> 6);
}

static int select_size(FT_Face file, const char *path, int pixels, struct reason *reason)
{
	int wanted = pixels ? pixels : DEFAULT_PIXELS, best = 0;
	const FT_Bitmap_Size *sizes = file->available_sizes;

	if (FT_IS_SCALABLE(file) && FT_Set_Pixel_Sizes(file, 0, wanted) == 0)
		return 0;
	if (file->num_fixed_sizes == 0)
		return reason_set(reason, -EINVAL, "%s cannot be scaled to %d pixels", path,
				  wanted);

	for (int i = 1; i < file->num_fixed_sizes; i++)
		if (abs(sizes[i].height - wanted) < abs(sizes[best].height - wanted))
			best = i;
	if ((!pixels || sizes[best].height == pixels || round_26_6(sizes[best].y_ppem) == pixels) &&
	    FT_Select_Size(file, best) == 0)
		return 0;

	reason_set(reason, -EINVAL, "%s has no size of %d pixels; it has", path, wanted);
	for (int i = 0; i < file->num_fixed_sizes; i++)
		reason_append(reason, "%s %d", i ? "," : "", sizes[i].height);
	return -EINVAL;
}

/* Bitmap fonts may have several bits a dot. */
static bool is_inked(const FT_Bitmap *bitmap, int x, int y)
{
	const uint8_t *row = bitmap->buffer + y * bitmap->pitch;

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

static struct glyph *render_index(FT_Face file, FT_UInt index, FT_Int32 flags)
{
	const FT_Bitmap *bitmap = &file->glyph->bitmap;
	struct glyph *glyph;

	if (index == 0 ||
	    FT_Load_Glyph(file, index, flags | FT_LOAD_RENDER | FT_LOAD_TARGET_MONO) != 0 ||
	    bitmap->width > MAX_GLYPH_DOTS || bitmap->rows > MAX_GLYPH_DOTS || bitmap->pitch < 0)
		return NULL;
	glyph = glyph_new(bitmap->width, bitmap->width ? bitmap->rows : 0);
	if (!glyph)
		return NULL;

	glyph->left = file->glyph->bitmap_left;
	glyph->top = file->glyph->bitmap_top;
	glyph->advance = MAX(0, MIN(round_26_6(file->glyph->advance.x), MAX_GLYPH_DOTS));
	for (int y = 0; y < glyph->height; y++) {
		uint8_t *row = glyph->bits + y * glyph_stride(glyph);

		if (bitmap->pixel_mode == FT_PIXEL_MODE_MONO)
			memcpy(row, bitmap->buffer + y * bitmap->pitch, glyph_stride(glyph));
		else
			for (int x = 0; x < glyph->width; x++)
				row[x / 8] |= is_inked(bitmap, x, y) << (7 - x % 8);
	}
	return glyph;
}

/*
 * To step back in a compressed file, FreeType inflates it again from the start. So all of its
 * glyphs are read once, in order, which also takes less memory than keeping it open.
 */
static int unpack(struct face *face)
{
	size_t count = 0;
	FT_UInt index;

	for (FT_ULong code = FT_Get_First_Char(face->file, &index); index; count++)
		code = FT_Get_Next_Char(face->file, code, &index);
	face->unpacked = calloc(count + 1, sizeof(*face->unpacked));
	if (!face->unpacked)
		return -ENOMEM;

	for (FT_ULong code = FT_Get_First_Char(face->file, &index); index;
	     code = FT_Get_Next_Char(face->file, code, &index)) {
		struct glyph *glyph = render_index(face->file, index, FT_LOAD_DEFAULT);

		if (glyph)
			face->unpacked[face->unpacked_count++] =
				(struct unpacked_glyph){ code, glyph };
	}
	FT_Done_FreeType(face->library);
	face->library = NULL;
	face->file = NULL;
	return 0;
}

static int load(struct face *face, const char *path, int pixels, struct reason *reason)
{
	const char *suffix = strrchr(path, '.');
	int err = access(path, R_OK) < 0 ? -errno : 0;

	if (err < 0)
		return reason_set(reason, err, "cannot read %s: %s", path, strerror(-err));
	if (FT_Init_FreeType(&face->library) != 0)
		return reason_set(reason, -ENOMEM, "cannot start FreeType");
	if (FT_New_Face(face->library, path, 0, &face->file) != 0)
		return reason_set(reason, -EINVAL,
				  "%s is not a font; a TTF, OTF, OTB, PCF or BDF file would work",
				  path);
	/* A font in an encoding of its own is likely to agree with Unicode about ASCII. */
	if (!face->file->charmap && face->file->num_charmaps > 0)
		FT_Set_Charmap(face->file, face->file->charmaps[0]);
	err = select_size(face->file, path, pixels, reason);
	if (err < 0)
		return err;

	face->room.ascent = MAX(round_26_6(face->file->size->metrics.ascender), 1);
	face->room.descent = MAX(-round_26_6(face->file->size->metrics.descender), 0);
	if (face->room.ascent + face->room.descent > MAX_GLYPH_DOTS)
		return reason_set(reason, -EINVAL, "%s has lines over %d dots high", path,
				  MAX_GLYPH_DOTS);
	face->room.width = face_advance(face, '0');
	if (face->room.width <= 0)
		face->room.width = (face->room.ascent + face->room.descent + 1) / 2;

	if (suffix && strcmp(suffix, ".gz") == 0 && unpack(face) < 0)
		return reason_set(reason, -ENOMEM, "out of memory for %s", path);
	return 0;
}

int face_open(struct face **face, const char *path, int pixels, struct reason *reason)
{
	int err;

	*face = calloc(1, sizeof(**face));
	if (!*face)
		return reason_set(reason, -ENOMEM, "out of memory for %s", path);
	err = load(*face, path, pixels, reason);
	if (err < 0) {
		face_close(*face);
		*face = NULL;
	}
	return err;
}

void face_close(struct face *face)
{
	if (!face)
		return;
	for (size_t i = 0; i < face->unpacked_count; i++)
		free(face->unpacked[i].glyph);
	free(face->unpacked);
	if (face->library)
		FT_Done_FreeType(face->library);
	free(face);
}

struct glyph_room face_room(const struct face *face)
{
	return face->room;
}

static int compare_codepoint(const void *key, const void *item)
{
	return (int)*(const uint32_t *)key - (int)((const struct unpacked_glyph *)item)->codepoint;
}

static const struct glyph *find_unpacked(const struct face *face, uint32_t codepoint)
{
	const struct unpacked_glyph *found =
		bsearch(&codepoint, face->unpacked, face->unpacked_count, sizeof(*found),
			compare_codepoint);

	return found ? found->glyph : NULL;
}

int face_advance(struct face *face, uint32_t codepoint)
{
	FT_Int32 flags = FT_LOAD_TARGET_MONO;
	FT_Fixed advance;
	FT_UInt index;

	if (!face->file) {
		const struct glyph *glyph = find_unpacked(face, codepoint);

		return glyph ? glyph->advance : -1;
	}
	if (codepoint >= FIRST_UNHINTED_ADVANCE && FT_IS_SCALABLE(face->file))
		flags = FT_LOAD_NO_HINTING;
	index = FT_Get_Char_Index(face->file, codepoint);
	if (index == 0 || FT_Get_Advance(face->file, index, flags, &advance) != 0)
		return -1;
	return MAX(0, MIN(round_26_6(advance >> 10), MAX_GLYPH_DOTS));
}

struct glyph *face_render(struct face *face, uint32_t codepoint)
{
	const struct glyph *glyph;
	struct glyph *copy;

	if (face->file)
		return render_index(face->file, FT_Get_Char_Index(face->file, codepoint),
				    FT_LOAD_DEFAULT);
	glyph = find_unpacked(face, codepoint);
	copy = glyph ? malloc(glyph_bytes(glyph)) : NULL;
	return copy ? memcpy(copy, glyph, glyph_bytes(glyph)) : NULL;
}

unsigned int face_find_name(struct face *face, const char *name)
{
	return face->file ? FT_Get_Name_Index(face->file, name) : 0;
}

bool face_name_at(struct face *face, unsigned int index, char *name, size_t size)
{
	return face->file && FT_Get_Glyph_Name(face->file, index, name, size) == 0;
}

struct glyph *face_render_em(struct face *face, unsigned int index, int pixels)
{
	FT_Face file = face->file;
	FT_Vector shift = { 0 };

	if (!file || !FT_IS_SCALABLE(file) || FT_Set_Pixel_Sizes(file, 0, pixels) != 0)
		return NULL;
	/* Icons are drawn on a grid that starts at the top of the em, not at the baseline. */
	shift.y = -FT_MulFix(file->ascender, file->size->metrics.y_scale);
	FT_Set_Transform(file, NULL, &shift);
	return render_index(file, index, FT_LOAD_NO_HINTING); /* Hints would squash circles. */
}
