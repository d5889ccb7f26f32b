/* Gathers the typed commands for one screen. */
#pragma once

#include "common/pool.h"
#include "daemon/draw/shapes.h"

/* With no room for commands it only counts them, which tells how much room they need. */
struct lp_batch {
	struct command *commands;
	size_t count;
	struct pool *pool;
	const char *screen_name;
	bool failed; /* For want of memory. */
};

void lp_batch_add(struct lp_batch *batch, struct command command);
void lp_batch_add_rect(struct lp_batch *batch, struct rect dots, bool fill, enum color color);

/* A copy that lasts as long as the commands. */
const void *lp_batch_keep(struct lp_batch *batch, const void *data, size_t size);
const char *lp_batch_keep_text(struct lp_batch *batch, const char *text);
