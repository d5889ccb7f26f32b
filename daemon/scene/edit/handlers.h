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
handler edit_beep;

/* keys.c */
handler edit_key;

/* widgets.c */
handler edit_widget, edit_set;

/* Changes the widget at the index, which may be one past the last. It lays nothing out. */
int edit_change_widget(const struct call *call, struct screen *screen, size_t index,
		       const struct widget_args *args);

/* Makes what old, which may be NULL, becomes by the change, with the call's config and time. */
int edit_derive_widget(const struct call *call, struct widget **widget, const struct widget *old,
		       struct widget_change change);

int edit_check_memory(const struct call *call);

/* layout.c */
handler edit_layout;

/* Removes a widget, also from the layout. Lay the screen out afterwards. */
int edit_remove_widget(const struct call *call, struct screen *screen, size_t index);

/* Gives the widgets of the screen's layout, if it has one, their places. */
int edit_lay_out(const struct call *call, struct screen *screen);

/* Copies the notice, which observers get once the request has taken effect. */
int edit_post(const struct call *call, const struct notice *notice);

/* The dots that an area names; what it leaves out reaches to the edge of the glass. */
struct rect edit_area(const struct call *call, const struct area *area);

/* images.c: decodes some more of a picture into the edit's image, which lasts until it is ended. */
int edit_decode_image(const struct call *call, struct image_source source);
void edit_end_image(struct edit *edit);
