/* The connections of every front end, counted against one limit. */
#pragma once

#include "daemon/net/connection.h"

struct server;

/* The budget must outlive the server. NULL if out of memory. */
struct server *server_new(struct budget *budget);

/* Closes every connection. Harmless on NULL. */
void server_free(struct server *server);

/* Takes over a stream that closes when it is freed. The last two go to the dialect's open(). */
void server_accept(struct server *server, struct bufferevent *stream, const struct dialect *dialect,
		   const void *context, bool trusted);

/*
 * For a socket that has had its last answer elsewhere, and is about to be closed there. Keeps a
 * copy open and throws away what still arrives, as a reset could cost the client that answer.
 */
void server_see_off(struct server *server, struct event_base *base, int fd);
