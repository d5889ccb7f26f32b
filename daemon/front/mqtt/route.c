#include "daemon/front/mqtt/route.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "common/array.h"
#include "protocol/topic.h"

#define ROOT "glcdd/"

static const char *const subtopics[] = {
	[ROUTE_LAYOUT] = "layout/+", [ROUTE_SET] = "set/+/+", [ROUTE_REQUEST] = "request",
	[ROUTE_NOTIFY] = "notify",   [ROUTE_PRINT] = "print", [ROUTE_CONTROL] = "control/+",
};

static const char *name_of_rank(const struct mqtt_options *options, int rank)
{
	return rank == 0 ? options->name : options->groups.at[rank - 1];
}

struct device_id route_device_id(const struct mqtt_options *options)
{
	struct device_id id;
	char *end = stpcpy(id.text, "glcdd_");

	for (const unsigned char *at = (const unsigned char *)options->name; *at; at++)
		end += sprintf(end, isalnum(*at) || *at == '-' || *at == '_' ? "%c" : "_%02x", *at);
	return id;
}

int route_ranks(const struct mqtt_options *options, enum route_kind kind)
{
	return kind < ROUTE_BIRTH ? 1 + (int)options->groups.count : options->discovery != NULL;
}

struct topic_name route_filter(const struct mqtt_options *options, enum route_kind kind, int rank)
{
	struct topic_name name;

	if (kind == ROUTE_BIRTH)
		snprintf(name.text, sizeof(name.text), "%s/status", options->discovery);
	else if (kind == ROUTE_CONFIG)
		snprintf(name.text, sizeof(name.text), "%s/device/%s/config", options->discovery,
			 route_device_id(options).text);
	else
		snprintf(name.text, sizeof(name.text), ROOT "%s/%s", name_of_rank(options, rank),
			 subtopics[kind]);
	return name;
}

struct topic_name route_layout(const struct mqtt_options *options, int rank, const char *screen)
{
	struct topic_name name;

	snprintf(name.text, sizeof(name.text), ROOT "%s/layout/%s", name_of_rank(options, rank),
		 screen);
	return name;
}

struct topic_name route_own(const struct mqtt_options *options, const char *subtopic)
{
	struct topic_name name;

	snprintf(name.text, sizeof(name.text), ROOT "%s/%s", options->name, subtopic);
	return name;
}

/* Returns what follows the prefix, or NULL if the text, which may be NULL, lacks it. */
static const char *after(const char *text, const char *prefix)
{
	return text && strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

static struct route route_under_name(const char *subtopic, int rank)
{
	struct route route = { .rank = rank };
	const char *level = strchr(subtopic, '/');

	for (enum route_kind kind = ROUTE_LAYOUT; kind < ROUTE_BIRTH; kind++)
		if (topic_matches(subtopics[kind], subtopic))
			route.kind = kind;
	for (size_t i = 0; level && i < ARRAY_SIZE(route.names); i++) {
		snprintf(route.names[i], sizeof(route.names[i]), "%.*s",
			 (int)strcspn(level + 1, "/"), level + 1);
		level = strchr(level + 1, '/');
	}
	return route;
}

struct route route_of(const struct mqtt_options *options, const char *topic)
{
	for (int rank = 0; rank < route_ranks(options, ROUTE_REQUEST); rank++) {
		const char *subtopic =
			after(after(after(topic, ROOT), name_of_rank(options, rank)), "/");

		if (subtopic)
			return route_under_name(subtopic, rank);
	}
	for (enum route_kind kind = ROUTE_BIRTH; kind <= ROUTE_CONFIG; kind++)
		if (options->discovery && after(topic, options->discovery) &&
		    strcmp(topic, route_filter(options, kind, 0).text) == 0)
			return (struct route){ .kind = kind };
	return (struct route){ .kind = ROUTE_NONE };
}
