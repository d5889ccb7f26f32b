/* The server's side of TLS. OpenSSL is not initialised before the first tls_open(). */
#pragma once

#include <event2/bufferevent.h>
#include <stdbool.h>

#include "common/reason.h"

struct tls;

/*
 * Reads two PEM files; their paths must outlive the result. Returns 0; -ENOKEY if the fault is the
 * key's; -ENOTSUP in a build without TLS; or another negative errno.
 */
int tls_open(struct tls **tls, const char *cert_path, const char *key_path, struct reason *reason);

/* Connections may outlive it. Harmless on NULL. */
void tls_close(struct tls *tls);

/* Reads the files again, for connections to come. On failure the old certificate stays. */
int tls_reload(struct tls *tls, struct reason *reason);

/* Starts the handshake. The stream owns the socket; on failure, NULL, the caller still does. */
struct bufferevent *tls_accept(struct tls *tls, struct event_base *base, int fd);

/* Tells the peer that no more will be sent. Does nothing on a plain stream. */
void tls_say_goodbye(struct bufferevent *stream);

bool tls_is_used_by(struct bufferevent *stream);

/* The most that OpenSSL may hold for the stream at this stage; 0 for a plain one. */
size_t tls_held_bytes(struct bufferevent *stream);
