/* What glcdctl prints. No control character that the daemon or a file holds is written raw. */
#pragma once

#include <cJSON.h>
#include <stdbool.h>

/* Writes a line to standard error. */
void report(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Prints a line of JSON. */
void output_json(const char *json);

/* Prints a reply as "name: value" lines. On a terminal, a list of objects is a table. */
void output_reply(const cJSON *reply);

/*
 * Whether a request, or any in a batch, is there for its reply: it sets no field, and the reply
 * says more than that it went well. So a query needs no mention in glcdctl.
 */
bool output_is_wanted(const cJSON *request, const cJSON *reply);
