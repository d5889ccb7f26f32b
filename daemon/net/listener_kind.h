/* The table of what a listening socket may speak. */
#pragma once

#include "daemon/front/http/http.h"
#include "daemon/front/lcdproc/dialect.h"
#include "daemon/net/server.h"

enum listener_kind_id { LISTENER_JSON, LISTENER_TLS, LISTENER_HTTP, LISTENER_LCDPROC };

/* What connections are handed to. */
struct front_ends {
	struct server *server;
	struct http *http;
	struct lcdproc_options lcdproc;
};

struct listener_kind {
	const char *name;   /* As FileDescriptorName= gives it. */
	const char *prefix; /* Stands before its address in the log. */
	bool encrypted;
	bool has_tokens; /* If not, a token does not make it safe beyond loopback. */
	/* Takes over a connection, as server_accept() does. */
	void (*accept)(const struct front_ends *ends, struct bufferevent *stream, bool trusted);
	/* Or else it accepts for itself, and takes over the acceptor as http_adopt() does. */
	bool (*adopt)(const struct front_ends *ends, struct evconnlistener *acceptor);
};

const struct listener_kind *listener_kind_get(enum listener_kind_id id);

/* Any other name is JSON's, since systemd names a socket after its unit by default. */
const struct listener_kind *listener_kind_named(const char *name);
