/* Turns one JSON object into a typed command. */
#pragma once

#include <cJSON.h>

#include "common/pool.h"
#include "protocol/command.h"
#include "protocol/problem.h"

#define REQUEST_EXAMPLE "{\"cmd\":\"print\",\"text\":\"Hello\"}"

/* The fields that any request may have. */
struct envelope {
	bool quiet, close;
	const char *token, *screen;
	const cJSON *id;
};

/*
 * Both return 0 or a negative errno, and leave pointers into the object. The envelope is read as
 * far as it can be, so that even the answer to a bad one is addressed and closed.
 */
int envelope_decode(const cJSON *object, struct envelope *envelope, struct problem *problem);
int command_decode(const cJSON *object, struct command *command, struct pool *pool,
		   struct problem *problem);
