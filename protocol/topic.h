/* MQTT's topics and filters, and JSON Pointers: what a widget may be told to follow. */
#pragma once

#include "protocol/command.h"

/* Whether a broker would take it, within our limits. Only a filter may have wildcards. */
bool topic_is_name(const char *text);
bool topic_is_filter(const char *text);

bool topic_matches(const char *filter, const char *topic);
bool topic_is_among(const struct strings *filters, const char *topic);

bool topic_is_pointer(const char *text);

bool topic_is_given(const struct widget_args *args);

/* Whether two widgets have the same topic and pointer, or both have none. */
bool topic_is_same_source(const struct widget_args *a, const struct widget_args *b);
