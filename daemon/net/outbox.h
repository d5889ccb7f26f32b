/*
 * Lines on their way to a client. A TCP client that closes over an unread reply resets the
 * connection, and loses whatever it had not yet sent. So replies wait here, for a short while,
 * as long as its requests seem to be still arriving.
 */
#pragma once

#include <event2/bufferevent.h>
#include <stdbool.h>

struct outbox;

/* The stream must outlive the outbox. Returns NULL if out of memory. */
struct outbox *outbox_new(struct bufferevent *stream);

/* Makes a last try, without waiting, to write what is left. Harmless on NULL. */
void outbox_free(struct outbox *outbox);

/* Adds a newline. Returns false if out of memory. */
bool outbox_add(struct outbox *outbox, const char *line);

/* Sends what has been added: when that seems safe, or now. */
void outbox_offer(struct outbox *outbox);
void outbox_send(struct outbox *outbox);

/*
 * Throws away all but the next few lines. Returns false if the line that is going out is too long
 * to keep, after which no other can follow.
 */
bool outbox_cut(struct outbox *outbox);

/* Says that nothing more can reach the client. Lines are dropped from then on. */
void outbox_abandon(struct outbox *outbox);

/* The bytes that the kernel has not taken yet. */
size_t outbox_unread(const struct outbox *outbox);
