#include "daemon/scene/edit/edit.h"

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
	[COMMAND_SHOW] = { edit_show, .opens_screen = false },
	[COMMAND_NOTIFY] = { edit_notify, .opens_screen = false },
	[COMMAND_DISMISS] = { edit_dismiss, .opens_screen = false },
	[COMMAND_BEEP] = { edit_beep, .opens_screen = false },
	[COMMAND_KEY] = { edit_key, .opens_screen = false },
	[COMMAND_WIDGET] = { edit_widget, .opens_screen = false },
	[COMMAND_LAYOUT] = { edit_layout, .opens_screen = true },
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
	err = handlers[command->id].apply(&call);
	if (err != -EAGAIN) {
		edit_end_image(edit);
		edit->values_done = 0;
	}
	return err;
}

int edit_post(const struct call *call, const struct notice *notice)
{
	return notices_add(&call->edit->notices, notice) < 0 ? problem_no_memory(call->problem) : 0;
}

struct rect edit_area(const struct call *call, const struct area *area)
{
	const struct module *module = call->scene->config->module;
	int x = VALUE_OR(area->x, 0), y = VALUE_OR(area->y, 0);

	return (struct rect){ x, y, VALUE_OR(area->w, MAX(module->width - x, 1)),
			      VALUE_OR(area->h, MAX(module->height - y, 1)) };
}
