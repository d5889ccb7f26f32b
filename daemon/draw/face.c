#include "daemon/draw/face.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "common/log.h"
#include "daemon/draw/charset.h"
#include "daemon/draw/face_glyph.h"
#include "daemon/draw/font_file.h"
#include "daemon/draw/glyph_table.h"

#include FT_ADVANCES_H

#define COPIED_MAX_BYTES ((size_t)4 * 1024 * 1024)
#define RENDERED_MAX_BYTES ((size_t)3 * 1024 * 1024) /* Enough for all of Unifont. */
#define DEFAULT_PIXELS 16
#define LAST_CODEPOINT 0x10ffff
#define RASTERIZED (FT_LOAD_RENDER | FT_LOAD_TARGET_MONO)

/*
 * Hinting makes small letters legible and changes their advances, but it is too slow to measure a
 * long text with. Beyond Latin, Greek and Cyrillic, the advance is the unhinted one.
 */
#define FIRST_UNHINTED_ADVANCE 0x530

struct face {
	char *path;
	bool dotted, warned;
	struct font_file *source;
	FT_Library library;
	FT_Face file; /* NULL once it is unpacked. */
	struct charset charset;
	struct glyph_room room;
	struct glyph_table rendered;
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

/* Puts in errno why FreeType failed, unless it was for what the font holds. */
static void explain(struct face *face, FT_Error error)
{
	int err = font_file_error(face->source);

	if (err < 0 && !face->warned)
		log_warning("the font %s %s", face->path,
			    err == -ESTALE ? "has changed while in use" : "can no longer be read");
	face->warned = err < 0;
	if (err < 0)
		errno = -err;
	else if (error == FT_Err_Out_Of_Memory)
		errno = ENOMEM;
}

static struct glyph *render_with(struct face *face, FT_UInt index, FT_Int32 flags)
{
	FT_GlyphSlot slot = face->file->glyph;
	struct glyph *glyph;
	FT_Error error;

	if (index == 0)
		return NULL;
	error = FT_Load_Glyph(face->file, index, flags);
	explain(face, error);
	if (error || face_is_spoilt(face))
		return NULL;
	if (slot->format == FT_GLYPH_FORMAT_OUTLINE)
		glyph = glyph_from_dotted_outline(slot);
	else
		glyph = glyph_from_bitmap(slot);
	if (glyph)
		glyph->advance = MAX(0, MIN(round_26_6(slot->advance.x), FACE_MAX_DOTS));
	return glyph;
}

static struct glyph *render_index(struct face *face, FT_UInt index)
{
	struct glyph *glyph = face->dotted ? render_with(face, index, FT_LOAD_NO_HINTING) : NULL;

	return glyph ? glyph : render_with(face, index, RASTERIZED);
}

static void close_file(struct face *face)
{
	if (face->library)
		FT_Done_FreeType(face->library);
	font_file_close(face->source);
	face->library = NULL;
	face->file = NULL;
	face->source = NULL;
}

/*
 * To step back in a compressed file, FreeType inflates it again from the start. So all of its
 * glyphs are read once, in order, which also takes less memory than keeping it open.
 */
static int unpack(struct face *face)
{
	FT_UInt index;

	errno = 0;
	for (FT_ULong code = FT_Get_First_Char(face->file, &index); index && errno == 0;
	     code = FT_Get_Next_Char(face->file, code, &index)) {
		uint32_t codepoint = charset_codepoint(&face->charset, code);
		struct glyph *glyph = NULL;

		if (codepoint && codepoint <= LAST_CODEPOINT)
			glyph = render_index(face, index);
		if (glyph && glyph_table_put(&face->rendered, codepoint, glyph) < 0)
			return -ENOMEM;
	}
	if (errno != 0)
		return -errno;
	close_file(face);
	return 0;
}

static int cannot_read(const char *path, int err, struct reason *reason)
{
	return reason_set(reason, err, "cannot read %s: %s", path,
			  err == -ESTALE ? "it is being changed" : strerror(-err));
}

static int open_file(struct face *face, struct reason *reason)
{
	FT_Open_Args args = { .flags = FT_OPEN_STREAM };
	int err = font_file_open(&face->source, face->path, face->dotted ? 0 : COPIED_MAX_BYTES);
	FT_Error error;

	if (err < 0)
		return cannot_read(face->path, err, reason);
	args.stream = font_file_stream(face->source);
	errno = 0;
	error = FT_Init_FreeType(&face->library);
	if (!error)
		error = FT_Open_Face(face->library, &args, 0, &face->file);
	/* FreeType takes some of its own failures for a fault in the file, and ignores others. */
	if (error == FT_Err_Out_Of_Memory || errno == ENOMEM)
		return cannot_read(face->path, -ENOMEM, reason);
	if (face_is_spoilt(face))
		return cannot_read(face->path, font_file_error(face->source), reason);
	if (error)
		return reason_set(reason, -EINVAL,
				  "%s is not a font; a TTF, OTF, OTB, PCF or BDF file would work",
				  face->path);
	return 0;
}

static int load(struct face *face, int pixels, struct reason *reason)
{
	const char *path = face->path, *suffix = strrchr(path, '.');
	int err = open_file(face, reason);

	if (err < 0)
		return err;
	err = select_size(face->file, path, pixels, reason);
	if (errno == ENOMEM)
		return cannot_read(path, -ENOMEM, reason);
	if (err < 0)
		return err;
	charset_init(&face->charset, face->file);

	face->room.ascent = MAX(round_26_6(face->file->size->metrics.ascender), 1);
	face->room.descent = MAX(-round_26_6(face->file->size->metrics.descender), 0);
	if (face->room.ascent + face->room.descent > FACE_MAX_DOTS)
		return reason_set(reason, -EINVAL, "%s has lines over %d dots high", path,
				  FACE_MAX_DOTS);
	if (suffix && strcmp(suffix, ".gz") == 0)
		err = unpack(face);
	if (err < 0)
		return cannot_read(path, err, reason);

	face->room.width = face_advance(face, '0');
	if (face->room.width <= 0)
		face->room.width = (face->room.ascent + face->room.descent + 1) / 2;
	return 0;
}

static int create(struct face **face, const char *path, int pixels, bool dotted,
		  struct reason *reason)
{
	int err;

	*face = calloc(1, sizeof(**face));
	if (!*face)
		return cannot_read(path, -ENOMEM, reason);
	(*face)->dotted = dotted;
	(*face)->path = strdup(path);
	err = (*face)->path ? load(*face, pixels, reason) : cannot_read(path, -ENOMEM, reason);
	if (err < 0) {
		face_close(*face);
		*face = NULL;
	}
	return err;
}

int face_open(struct face **face, const char *path, int pixels, struct reason *reason)
{
	return create(face, path, pixels, false, reason);
}

int face_open_dotted(struct face **face, const char *path, int pixels, struct reason *reason)
{
	return create(face, path, pixels, true, reason);
}

void face_close(struct face *face)
{
	if (!face)
		return;
	glyph_table_clear(&face->rendered);
	close_file(face);
	free(face->path);
	free(face);
}

bool face_is_spoilt(const struct face *face)
{
	return face->source && font_file_error(face->source) < 0;
}

struct glyph_room face_room(const struct face *face)
{
	return face->room;
}

static FT_UInt index_of(struct face *face, uint32_t codepoint)
{
	uint32_t code = charset_code(&face->charset, codepoint);

	return code ? FT_Get_Char_Index(face->file, code) : 0;
}

int face_advance(struct face *face, uint32_t codepoint)
{
	FT_Int32 flags = FT_LOAD_TARGET_MONO;
	FT_Fixed advance;
	FT_Error error;
	FT_UInt index;

	if (!face->file || face_is_spoilt(face)) {
		const struct glyph *glyph = glyph_table_find(&face->rendered, codepoint);

		return glyph ? glyph->advance : -1;
	}
	if (codepoint >= FIRST_UNHINTED_ADVANCE && FT_IS_SCALABLE(face->file))
		flags = FT_LOAD_NO_HINTING;
	index = index_of(face, codepoint);
	if (index == 0)
		return -1;
	error = FT_Get_Advance(face->file, index, flags, &advance);
	explain(face, error);
	if (error || face_is_spoilt(face))
		return -1;
	return MAX(0, MIN(round_26_6(advance >> 10), FACE_MAX_DOTS));
}

struct glyph *face_render(struct face *face, uint32_t codepoint)
{
	const struct glyph *known = glyph_table_find(&face->rendered, codepoint);
	struct glyph *glyph;

	if (known || !face->file)
		return known ? glyph_copy(known) : NULL;
	glyph = render_index(face, index_of(face, codepoint));
	if (!glyph)
		return NULL;
	if (face->rendered.bytes > RENDERED_MAX_BYTES)
		glyph_table_clear(&face->rendered);
	return glyph_table_put(&face->rendered, codepoint, glyph) < 0 ? NULL : glyph_copy(glyph);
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
	/* Hints would squash circles. */
	return render_with(face, index, RASTERIZED | FT_LOAD_NO_HINTING);
}
