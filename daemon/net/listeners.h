/*
 * The sockets on which the daemon waits for clients. They are added, which checks them and
 * touches nothing; then bound; then started. Failures are a negative errno, with a reason that
 * starts by naming the setting or the descriptor. A host that this machine does not have yet is no
 * failure: it is logged, and served once it is there.
 */
#pragma once

#include "daemon/net/listener.h"

struct listen_spec {
	const char *label; /* Where and how it was asked for. */
	const char *path;  /* Of a Unix socket; NULL for TCP. */
	bool make_folder;  /* The last folder of the path is created if it is missing. */
	struct host_port tcp;
	bool encrypted;
};

struct listen_policy {
	struct socket_access access;
	bool has_token, has_certificate, allow_anonymous;
};

struct listeners;

/* NULL if out of memory. */
struct listeners *listeners_new(const struct listen_policy *policy);

/* Stops, and removes the Unix sockets that listeners_bind() made. Harmless on NULL. */
void listeners_free(struct listeners *listeners);

/* Takes over a socket that systemd passed under this name. These come before any spec. */
int listeners_adopt(struct listeners *listeners, int fd, const char *name, bool encrypted,
		    const struct listener_target *target, struct reason *reason);

/* Does nothing if an inherited socket already serves the spec. The target must outlive it. */
int listeners_add(struct listeners *listeners, const struct listen_spec *spec,
		  const struct listener_target *target, struct reason *reason);

bool listeners_use_tls(const struct listeners *listeners);

/* From here on clients can connect; they wait until listeners_start(). */
int listeners_bind(struct listeners *listeners, struct reason *reason);

/* tls may be NULL if it is not used. The arguments must last until listeners_stop(). */
int listeners_start(struct listeners *listeners, struct event_base *base, struct tls *tls,
		    struct reason *reason);

/* Closes the sockets, but no connection, once the loop has ended. Harmless on NULL. */
void listeners_stop(struct listeners *listeners);

/* changed(), unless it is NULL, is called when an address that was awaited is served. */
void listeners_watch(struct listeners *listeners, void (*changed)(void *context), void *context);

/* Adds their addresses to the text, with commas between. */
void listeners_describe(const struct listeners *listeners, struct reason *text);
