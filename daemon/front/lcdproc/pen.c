#include "daemon/front/lcdproc/pen.h"

#include <string.h>

void lp_pen_emit(struct lp_pen *pen, struct command command)
{
	command.screen_name = pen->screen_name;
	if (pen->commands)
		pen->commands[pen->count] = command;
	pen->count++;
}

void lp_pen_rect(struct lp_pen *pen, struct rect dots, bool fill, enum color color)
{
	const struct rect_args args = { dots.x, dots.y, dots.w, dots.h, 0, fill, color };

	if (dots.w > 0 && dots.h > 0)
		lp_pen_emit(pen, (struct command){ COMMAND_RECT, .rect = args });
}

const void *lp_pen_keep(struct lp_pen *pen, const void *data, size_t size)
{
	void *copy;

	if (!pen->commands)
		return NULL;
	copy = pool_array(pen->pool, size, 1);
	pen->failed |= !copy;
	return copy ? memcpy(copy, data, size) : NULL;
}

const char *lp_pen_keep_text(struct lp_pen *pen, const char *text)
{
	return lp_pen_keep(pen, text, strlen(text) + 1);
}
