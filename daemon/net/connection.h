/*
 * A client's stream, whatever it speaks: back-pressure both ways, and a close that loses neither
 * requests nor replies.
 */
#pragma once

#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <stdbool.h>

#include "daemon/net/budget.h"

struct connection;

/* What a connection speaks. */
struct dialect {
	/* Returns the state that the other calls get, or NULL if out of memory. */
	void *(*open)(struct connection *connection, const void *context, bool trusted);
	void (*close)(void *state);
	/* connection_input() may have more to give. */
	void (*wake)(void *state);
	/* Says why the daemon is about to hang up. It may come without open(). */
	void (*complain)(struct connection *connection, const struct problem *problem);
};

struct connection_config {
	const struct dialect *dialect; /* NULL if it is only to be seen off. */
	struct budget *budget;
	/* It has been served, and only waits to hear that the client has all; and it is gone. */
	void (*leaving)(void *context);
	void (*gone)(void *context);
	void *context;
};

/* Takes over the stream, even if it returns NULL for want of memory. */
struct connection *connection_new(struct bufferevent *stream,
				  const struct connection_config *config);

/* One of these follows: start to serve it, tell the client why not, or only let it finish. */
void connection_serve(struct connection *connection, const void *context, bool trusted);
void connection_dismiss(struct connection *connection, const struct problem *problem);
void connection_see_off(struct connection *connection);

/* Whether its request waits for the panel or the disk, and the client has hung up. */
bool connection_may_have_left(const struct connection *connection);

/* It also frees itself when it ends. */
void connection_free(struct connection *connection);

/*
 * The rest are for dialects. This is what the client has sent, or NULL while it is not to be
 * served. Use it up as you go, as little is read ahead.
 */
struct evbuffer *connection_input(struct connection *connection);

/* Whether no more will be added to the input. Once that is used up, call connection_close(). */
bool connection_has_ended(const struct connection *connection);

/*
 * Call it when the client's turn is over. It sends the replies, and reads on. Tell it how much the
 * dialect holds for the client, and whether a request waits for the panel or the disk.
 */
void connection_pause(struct connection *connection, size_t held_bytes, bool is_waiting);

/* Sets and lifts the time limit on a connection that needs a token. */
void connection_expect_token(struct connection *connection);
void connection_admit(struct connection *connection);

/* Adds a newline. A NULL line, which could not be made, ends the connection. */
void connection_reply(struct connection *connection, const char *line);

/* The same for a line that was not asked for. A client that lets those pile up is dropped. */
void connection_notify(struct connection *connection, const char *line);

/* Reads no more, and closes once the replies are out. */
void connection_close(struct connection *connection);
