/* What each command does. */
#pragma once

#include "daemon/scene/edit/edit.h"

struct call {
	struct edit *edit;
	struct scene *scene;
	struct screen *screen; /* The command's own, if its row in the table opens it. */
	const struct command *command;
	struct problem *problem;
};

/* Returns as edit_apply() does. */
typedef int handler(const struct call *call);

/* canvas.c */
handler edit_pixel, edit_line, edit_rect, edit_circle, edit_polygon, edit_scroll;
handler edit_text, edit_image, edit_qr;

/* cells.c */
handler edit_print, edit_write, edit_cursor, edit_glyph;

/* screens.c */
handler edit_clear, edit_test, edit_screen, edit_show, edit_notify, edit_dismiss, edit_display;

/* widgets.c */
handler edit_widget, edit_set;

/* The dots that an area names; what it leaves out reaches to the edge of the glass. */
struct rect edit_area(const struct call *call, const struct area *area);

/* images.c: decodes some more of a picture into the edit's image, which lasts until it is ended. */
int edit_decode_image(const struct call *call, struct image_source source);
void edit_end_image(struct edit *edit);
