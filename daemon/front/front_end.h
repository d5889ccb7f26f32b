/*
 * A front end turns the outside into requests, and events into the outside. Each has a folder, and
 * a row in daemon/front_ends.c.
 */
#pragma once

#include "daemon/net/listener.h"
#include "daemon/net/server.h"
#include "daemon/net/token.h"
#include "daemon/service/session.h"

/* It outlives the front end. */
struct front_context {
	struct event_base *base;
	struct service *service;
	struct server *server;
	struct budget *budget; /* For whatever it holds outside the server's connections. */
	const struct token *token;
	const void *options; /* The front end's own. */
};

struct front_end {
	/*
	 * Sets *state, and returns 0 or a negative errno. A front end that keeps nothing outside
	 * its connections needs neither function: its state is then the context.
	 */
	int (*start)(void **state, const struct front_context *context, struct reason *reason);
	void (*stop)(void *state); /* The server and its connections are gone by then. */
	/* Optional. Tries the files that its options name. Returns 0 or -EINVAL. */
	int (*check)(const void *options, struct reason *reason);
	/* Optional. Reads them again, and logs the outcome. Returns false if there are none. */
	bool (*reload)(void *state);
	struct listener_kind listener; /* All zeroes if it listens to no socket. */
};
