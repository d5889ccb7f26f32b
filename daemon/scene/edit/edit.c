#include "daemon/scene/edit/edit.h"

#include <stdlib.h>
#include <sys/param.h>

#include "daemon/scene/edit/handlers.h"

static const struct {
	handler *apply;
	bool opens_screen;
} handlers[COMMAND_COUNT] = {
	[COMMAND_PRINT] = { edit_print, .opens_screen = true },
	[COMMAND_WRITE] = { edit_write, .opens_screen = true },
	[COMMAND_CURSOR] = { edit_cursor, .opens_screen = true },
	[COMMAND_GLYPH] = { edit_glyph, .opens_screen = false },
	[COMMAND_CLEAR] = { edit_clear, .opens_screen = false },
	[COMMAND_PIXEL] = { edit_pixel, .opens_screen = true },
	[COMMAND_LINE] = { edit_line, .opens_screen = true },
	[COMMAND_RECT] = { edit_rect, .opens_screen = true },
	[COMMAND_CIRCLE] = { edit_circle, .opens_screen = true },
	[COMMAND_POLYGON] = { edit_polygon, .opens_screen = true },
	[COMMAND_TEXT] = { edit_text, .opens_screen = true },
	[COMMAND_IMAGE] = { edit_image, .opens_screen = true },
	[COMMAND_QR] = { edit_qr, .opens_screen = true },
	[COMMAND_SCROLL] = { edit_scroll, .opens_screen = true },
	[COMMAND_DISPLAY] = { edit_display, .opens_screen = false },
	[COMMAND_TEST] = { edit_test, .opens_screen = true },
	[COMMAND_SCREEN] = { edit_screen, .opens_screen = false },
	[COMMAND_NOTIFY] = { edit_notify, .opens_screen = false },
	[COMMAND_WIDGET] = { edit_widget, .opens_screen = false },
	[COMMAND_SET] = { edit_set, .opens_screen = false },
};

bool command_edits(const struct command *command)
{
	return handlers[command->id].apply;
}

int edit_apply(struct edit *edit, const struct command *command, struct problem *problem)
{
	struct call call = { edit, edit->draft, NULL, command, problem };
	int err;

	if (handlers[command->id].opens_screen) {
		call.screen = scene_open(edit->draft, command->screen_name, problem);
		if (!call.screen)
			return -EINVAL;
	}
	edit->has_size = false;
	err = handlers[command->id].apply(&call);
	if (err != -EAGAIN) {
		edit_release(edit);
		edit->values_done = 0;
	}
	return err;
}

void edit_release(struct edit *edit)
{
	if (edit->image)
		image_close(edit->image);
	edit->image = NULL;
	free(edit->image_file);
	edit->image_file = NULL;
}

struct rect edit_area(const struct call *call, const struct area *area)
{
	const struct module *module = call->scene->config->module;
	int x = VALUE_OR(area->x, 0), y = VALUE_OR(area->y, 0);

	return (struct rect){ x, y, VALUE_OR(area->w, MAX(module->width - x, 1)),
			      VALUE_OR(area->h, MAX(module->height - y, 1)) };
}

int edit_decode_image(const struct call *call, struct image_source source)
{
	struct problem *problem = call->problem;
	struct edit *edit = call->edit;

	if (!edit->image) {
		int err;

		source.negative_glass = call->scene->config->module->look->negative;
		err = image_open(&edit->image, &source, problem);
		if (err < 0)
			return err;
		edit->pixels += image_pixels(edit->image);
		if (edit->pixels > LIMIT_IMAGE_PIXELS)
			return problem_set(problem, PROBLEM_TOO_LARGE, "data",
					   "the message's images hold more than the limit of %ld "
					   "pixels together; send them one at a time",
					   LIMIT_IMAGE_PIXELS);
	}
	return image_step(edit->image, problem);
}
