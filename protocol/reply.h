/* The line that answers a request. */
#pragma once

#include "protocol/request.h"

/* Gathers the results of a request's commands, in order. Starts as all zeroes. */
struct reply {
	char *results; /* Written out, with commas between them. */
	size_t size, capacity;
	bool is_unlimited;
};

/* Starts the result of the command in hand. The caller adds its fields. NULL if out of memory. */
cJSON *reply_begin_result(const struct request *request);

/* Adds the result, which stays the caller's. Returns 0, or a negative errno if it cannot. */
int reply_add_result(struct reply *reply, const cJSON *result, struct problem *problem);

void reply_release(struct reply *reply);

/* Both return one line with no newline, which the caller frees; or NULL if out of memory. */
char *reply_success(const struct reply *reply, const struct request *request);
char *reply_failure(const struct request *request, const struct problem *problem);
