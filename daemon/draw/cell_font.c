#include "daemon/draw/cell_font.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "daemon/draw/font.h"

struct cell_font {
	struct system_faces system;
	struct font *font;
	int width, height;
};

int cell_font_open(struct cell_font **font, int cell_width, int cell_height, struct reason *reason)
{
	struct font_source source = {
		.system_face = cell_height == 16 ? FACE_TERMINUS_8X16 : FACE_CLEAN_6X8,
		.cell_width = cell_width,
	};
	struct glyph_room room = system_face_room(source.system_face);
	int err = system_face_check(source.system_face, reason);

	*font = NULL;
	if (err < 0)
		return err;
	if (cell_width < room.width || cell_width > 8 || cell_height != room.ascent + room.descent)
		return reason_set(reason, -EINVAL, "there is no font for cells of %dx%d dots",
				  cell_width, cell_height);

	*font = calloc(1, sizeof(**font));
	if (*font) {
		(*font)->width = cell_width;
		(*font)->height = cell_height;
		source.system = &(*font)->system;
		(*font)->font = font_new("cell", &source);
		if ((*font)->font)
			return 0;
	}
	cell_font_close(*font);
	*font = NULL;
	return reason_set(reason, -ENOMEM, "out of memory for the cell font");
}

void cell_font_close(struct cell_font *font)
{
	if (!font)
		return;
	font_free(font->font);
	system_faces_close(&font->system);
	free(font);
}

void cell_font_draw(struct cell_font *font, const struct character *character,
		    struct cell_dots out[2])
{
	const struct glyph *glyph = font_glyph(font->font, character);

	memset(out, 0, character->cells * sizeof(out[0]));
	for (int y = 0; glyph && y < glyph->height; y++) {
		int row = font_ascent(font->font) - glyph->top + y;

		for (int x = 0; x < glyph->width && row >= 0 && row < font->height; x++) {
			int column = glyph->left + x;

			if (glyph_get(glyph, x, y) && column >= 0 &&
			    column < character->cells * font->width)
				out[column / font->width].rows[row] |= 0x80 >> column % font->width;
		}
	}
}

static void lookup(void *font, uint32_t codepoint, bool wide, struct cell_dots out[2])
{
	cell_font_draw(font, &(struct character){ .codepoint = codepoint, .cells = wide ? 2 : 1 },
		       out);
}

struct glyph_source cell_font_source(struct cell_font *font)
{
	return (struct glyph_source){ lookup, font };
}
