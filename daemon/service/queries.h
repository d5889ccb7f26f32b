/* What commands reply. */
#pragma once

#include <cJSON.h>

#include "daemon/scene/edit/edit.h"
#include "daemon/service/private.h"

struct query {
	struct service *service;
	struct scene *draft; /* The scene as the requests up to this one have left it. */
	const struct edit *edit;
	const struct command *command;
	cJSON *result;
	struct problem *problem;
};

/* Each adds fields to the result. They return 0, or a negative errno with the problem set. */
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
