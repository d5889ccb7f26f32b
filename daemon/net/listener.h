/* One socket on which the daemon waits for clients. */
#pragma once

#include <event2/listener.h>

#include "common/log.h"
#include "daemon/net/listener_socket.h"
#include "daemon/net/tls.h"

/* What a listening socket speaks. */
struct listener_kind {
	const char *name;
	const char *prefix; /* Stands before its address in the log. */
	bool has_tokens;    /* If not, a token does not make it safe beyond loopback. */
	/* Takes over a connection. A trusted one came through a file, whose mode has let it in. */
	void (*accept)(void *state, struct bufferevent *stream, bool trusted);
	/* Or else it takes over the acceptor, unless it fails, and accepts for itself. */
	bool (*adopt)(void *state, struct evconnlistener *acceptor);
};

/* Whoever gets a listener's clients. The state is not needed until the listener starts. */
struct listener_target {
	const struct listener_kind *kind;
	void *state;
};

/* Set the members down to fd, and zero the rest. */
struct listener {
	const struct listener_target *target;
	struct address address;
	bool encrypted;
	int fd; /* A socket that listens. It is the listener's to close. */

	struct tls *tls;
	struct evconnlistener *acceptor;
	bool adopted; /* The acceptor is its target's to free. */
	struct event *pause;
	struct log_gate *failures;
};

/* tls may be NULL unless it is encrypted. Returns false if out of memory. */
bool listener_start(struct listener *listener, struct event_base *base, struct tls *tls,
		    struct log_gate *failures);

/* Closes the socket, but no connection. Harmless at any stage. */
void listener_stop(struct listener *listener);
