/* The names of topics, and what each means. */
#pragma once

#include "daemon/front/mqtt/options.h"
#include "protocol/limit.h"

enum route_kind {
	ROUTE_NONE, /* Only widgets can want it. */
	/* In the order of subscribing, so that a layout is replayed before its values. */
	ROUTE_LAYOUT,
	ROUTE_SET,
	ROUTE_REQUEST,
	ROUTE_NOTIFY,
	ROUTE_PRINT,
	ROUTE_CONTROL,
	/* These two are under Home Assistant's prefix. */
	ROUTE_BIRTH,
	ROUTE_CONFIG,
};

struct route {
	enum route_kind kind;
	int rank; /* 0 for the display's own name, and from 1 for its groups. */
	/* What stands for the wildcards. Too long a name is cut to one that is still too long. */
	char names[2][LIMIT_NAME_BYTES + 2];
};

struct topic_name {
	char text[2 * LIMIT_TOPIC_BYTES];
};

struct route route_of(const struct mqtt_options *options, const char *topic);

/* How many filters lead to the kind, and the one of that rank. */
int route_ranks(const struct mqtt_options *options, enum route_kind kind);
struct topic_name route_filter(const struct mqtt_options *options, enum route_kind kind, int rank);

/* The topic of one screen's layout, under the name of that rank. */
struct topic_name route_layout(const struct mqtt_options *options, int rank, const char *screen);

/* glcdd/NAME/SUBTOPIC */
struct topic_name route_own(const struct mqtt_options *options, const char *subtopic);

/* The display's name in the few characters that Home Assistant allows an id. */
struct device_id {
	char text[sizeof("glcdd_") + (size_t)3 * LIMIT_NAME_BYTES];
};

struct device_id route_device_id(const struct mqtt_options *options);
