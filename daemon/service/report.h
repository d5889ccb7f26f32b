/* What the service tells of itself: the same through every front end. */
#pragma once

#include <cJSON.h>

#include "daemon/scene/scene.h"
#include "daemon/service/service.h"

struct counter {
	const char *name;   /* In stats; NULL if it is only a metric. */
	const char *metric; /* As Prometheus would have it: one that only grows ends in _total. */
	const char *help;
	double value;
	bool is_panels; /* NOTICE_COUNTERS says when it moves. */
};

/* Gives each counter to the visitor. Returns false as soon as that does. */
bool report_counters(const struct service *service,
		     bool (*visit)(void *context, const struct counter *counter), void *context);

/* The rest add members to the object, and return false if out of memory. */
bool report_stats(cJSON *object, const struct service *service);

/* Only the panel's health and counters. */
bool report_panel(cJSON *object, const struct service *service);

bool report_display(cJSON *object, const struct scene *scene);
bool report_screens(cJSON *object, const struct scene *scene, const struct screen *visible);
