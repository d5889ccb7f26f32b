/* The connections of every front end, counted against one limit. */
#pragma once

#include "daemon/net/connection.h"

struct server;

/* NULL if out of memory. */
struct server *server_new(void);

/* Closes every connection. Harmless on NULL. */
void server_free(struct server *server);

/* Takes over a stream that closes when it is freed. The last two go to the dialect's open(). */
void server_accept(struct server *server, struct bufferevent *stream, const struct dialect *dialect,
		   const void *context, bool trusted);
