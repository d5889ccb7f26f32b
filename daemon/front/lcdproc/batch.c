#include "daemon/front/lcdproc/batch.h"

#include <string.h>

void lp_batch_add(struct lp_batch *batch, struct command command)
{
	command.screen_name = batch->screen_name;
	if (batch->commands)
		batch->commands[batch->count] = command;
	batch->count++;
}

void lp_batch_add_rect(struct lp_batch *batch, struct rect dots, bool fill, enum color color)
{
	const struct rect_args args = { dots.x, dots.y, dots.w, dots.h, 0, fill, color };

	if (dots.w > 0 && dots.h > 0)
		lp_batch_add(batch, (struct command){ COMMAND_RECT, .rect = args });
}

const void *lp_batch_keep(struct lp_batch *batch, const void *data, size_t size)
{
	void *copy;

	if (!batch->commands)
		return NULL;
	copy = pool_array(batch->pool, size, 1);
	batch->failed |= !copy;
	return copy ? memcpy(copy, data, size) : NULL;
}

const char *lp_batch_keep_text(struct lp_batch *batch, const char *text)
{
	return lp_batch_keep(batch, text, strlen(text) + 1);
}
