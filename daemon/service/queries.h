/* What commands reply. */
#pragma once

#include <cJSON.h>

#include "daemon/scene/edit/edit.h"
#include "daemon/service/private.h"

/* What a message's snapshots carry from one step to the next. It starts as all zeroes. */
struct snapshot_work {
	bool must_be_quick;	   /* A slow one is then left out, */
	bool was_left_out;	   /* and this is set. */
	struct composer *composer; /* Of the one in hand. Release it with free(). */
};

struct query {
	struct service *service;
	struct scene *draft; /* The scene as the requests up to this one have left it. */
	const struct edit *edit;
	const struct command *command;
	cJSON *result;
	struct problem *problem;
	struct snapshot_work *snapshot;
};

/*
 * Each adds fields to the result. They return 0; -EAGAIN if they must be called again; or another
 * negative errno with the problem set.
 */
int query_answer(const struct query *query);
int query_add_size(const struct query *query, int w, int h);

/* snapshot.c */
int query_snapshot(const struct query *query);

/* widgets.c */
int query_widgets(const struct query *query);
int query_pages(const struct query *query);
int query_clipped(const struct query *query);

/* The screen that would show if the draft were committed now. */
const struct screen *query_visible(const struct query *query);
