/* How the monitor's readings look: its layout, and their values as it shows them. */
#pragma once

#include <cJSON.h>
#include <stdbool.h>

#include "clients/glcdctl/machine.h"

/* Set the first two, and zero the rest. */
struct monitor_view {
	double height;	/* Of the glass. */
	double stale_s; /* For every widget, or 0. */
	cJSON *values;	/* By widget: the newest of every reading that the machine has ever had. */
};

void monitor_view_release(struct monitor_view *view);

/* Returns how many of the readings are new to it, and so need another layout, or -ENOMEM. */
int monitor_view_take(struct monitor_view *view, const struct readings *readings);

/* The layout request, and the set request for its widgets. Each is NULL if out of memory. */
cJSON *monitor_view_layout(const struct monitor_view *view);
cJSON *monitor_view_values(const struct monitor_view *view, const cJSON *layout);
