/*
 * A client's stream, whatever it speaks: back-pressure both ways, and a close that loses neither
 * requests nor replies.
 */
#pragma once

#include <event2/buffer.h>
#include <event2/bufferevent.h>

#include "daemon/net/token.h"
#include "daemon/service/session.h"

struct connection;

/* What a connection speaks. */
struct dialect {
	/* Returns the state that the other calls get, or NULL if out of memory. */
	void *(*open)(struct connection *connection);
	void (*close)(void *state);
	/*
	 * As in session_ops. It must use up the input as it goes, as little is read ahead. Once
	 * the input has ended and is used up, it calls connection_close().
	 */
	bool (*step)(void *state, struct evbuffer *input, bool ended);
	void (*done)(void *state, const struct request *request, const struct reply *reply,
		     const struct problem *problem);
	int (*authenticate)(void *state, const char *token, struct problem *problem);
	/* Says why the daemon is about to hang up. It may come without open(). */
	void (*complain)(struct connection *connection, const struct problem *problem);
};

struct connection_config {
	const struct dialect *dialect;
	const void *options; /* The dialect's own. */
	struct service *service;
	const struct token *token; /* NULL if it needs none. */
	/* It has been served, and only waits to hear that the client has all; and it is gone. */
	void (*leaving)(void *context);
	void (*gone)(void *context);
	void *context;
};

/* Takes over the stream, even if it returns NULL for want of memory. */
struct connection *connection_new(struct bufferevent *stream,
				  const struct connection_config *config);

/* One of these follows: start to serve it, or tell the client why not. */
void connection_serve(struct connection *connection);
void connection_dismiss(struct connection *connection, const struct problem *problem);

/* It also frees itself when it ends. */
void connection_free(struct connection *connection);

/* The rest are for dialects. */
const struct connection_config *connection_config(const struct connection *connection);
struct session *connection_session(const struct connection *connection);
struct event_base *connection_base(const struct connection *connection);

/* Lifts the time limit on a connection that needs a token. */
void connection_admit(struct connection *connection);

/* Adds a newline. A NULL line, which could not be made, ends the connection. */
void connection_reply(struct connection *connection, const char *line);

/* The same for a line that was not asked for. A client that lets those pile up is dropped. */
void connection_notify(struct connection *connection, const char *line);

/* Reads no more, and closes once the replies are out. */
void connection_close(struct connection *connection);
