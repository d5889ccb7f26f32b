/* Gathers the typed commands for one screen. */
#pragma once

#include "common/pool.h"
#include "daemon/draw/shapes.h"

/* With no room for commands it only counts them, which tells how much room they need. */
struct lp_pen {
	struct command *commands;
	size_t count;
	struct pool *pool;
	const char *screen_name;
	bool failed; /* For want of memory. */
};

void lp_pen_emit(struct lp_pen *pen, struct command command);
void lp_pen_rect(struct lp_pen *pen, struct rect dots, bool fill, enum color color);

/* A copy that lasts as long as the commands. */
const void *lp_pen_keep(struct lp_pen *pen, const void *data, size_t size);
const char *lp_pen_keep_text(struct lp_pen *pen, const char *text);
