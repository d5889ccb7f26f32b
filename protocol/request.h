/* One message from a client: a command or a batch of them, and how to answer. */
#pragma once

#include <cJSON.h>

#include "common/pool.h"
#include "protocol/command.h"
#include "protocol/problem.h"

/* A front end that does not speak JSON fills in commands and count, and zeroes the rest. */
struct request {
	const struct command *commands; /* NULL for a batch of JSON; see request_command(). */
	size_t count;
	bool is_batch, quiet, close;
	const char *token, *screen_name;
	const cJSON *id; /* NULL if it has none. */

	cJSON *json;	  /* Without the requests of a batch, */
	char *batch_text; /* which stay text. */
	const char **items;
	struct pool pool;

	/* The request of a batch that was last asked for. */
	struct batch_item {
		cJSON *json;
		const cJSON *id;
		struct command command;
		struct pool pool;
	} item;
};

/*
 * Parses a message that the framer has let through, and reads what says who sent it and how to
 * answer. Returns 0 or a negative errno. Call request_release() afterwards in either case.
 */
int request_parse(struct request *request, const char *message, struct problem *problem);

/* The same with no limit on its values: a saved layout may hold more than the one that was sent. */
int request_parse_saved(struct request *request, const char *message, struct problem *problem);

/* Reads the rest, but for the requests of a batch. Returns 0 or a negative errno. */
int request_decode(struct request *request, struct problem *problem);

/*
 * Gives one of the request's commands, which lasts until the next call or until the request is
 * moved. Returns 0 or a negative errno.
 */
int request_command(struct request *request, size_t index, const struct command **command,
		    struct problem *problem);

/* About how much memory its parsed JSON and its commands take, their text aside. */
size_t request_parsed_bytes(const struct request *request);

/* Frees what the request holds, and zeroes it. */
void request_release(struct request *request);
