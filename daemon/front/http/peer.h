/*
 * The limits on HTTP connections. libevent does not count them, lets a slow request last for
 * ever and buffers input without bound, so each is watched from here.
 */
#pragma once

#include <event2/http.h>

#include "daemon/front/front_end.h"

struct peers;
struct peer;

/* Watches whatever the server accepts from now on. NULL if out of memory. */
struct peers *peers_new(struct evhttp *server, const struct front_context *front);

/* Closes every connection. Call it before freeing the server. Harmless on NULL. */
void peers_free(struct peers *peers);

/*
 * Reads no more from the request's connection until the answer is out. Returns NULL if that
 * connection is over the limit.
 */
struct peer *peers_take(struct peers *peers, struct evhttp_request *request);

/* Keeps state until the connection ends or other state is attached, and then releases it. */
void peer_attach(struct peer *peer, void *state, void (*release)(void *state));

/* The attached state, if it is of the kind that release() frees; or else NULL. */
void *peer_attached(const struct peer *peer, void (*release)(void *state));

/* Says how much the attached state holds, and whether it waits for the panel or the disk. */
void peer_pause(struct peer *peer, size_t held_bytes, bool is_waiting);

/* Prepares for an answer that never ends. */
void peer_begin_stream(struct peer *peer);

/* Whether some of what it was sent still waits here. */
bool peer_is_behind(const struct peer *peer);

/* Closes the connection, though not before this returns. */
void peer_drop(struct peer *peer);
