/* The messages that wait for their turn, oldest first. */
#pragma once

#include <sys/queue.h>

#include "daemon/front/mqtt/route.h"
#include "daemon/front/mqtt/wire.h"

struct message {
	STAILQ_ENTRY(message) link;
	enum route_kind kind;
	bool is_retained;
	const char *topic;
	size_t size;
	char bytes[]; /* A NUL follows them. They are left out if there are more than the limit. */
};

struct inbox {
	STAILQ_HEAD(, message) messages;
	size_t bytes;
};

void inbox_init(struct inbox *inbox);
void inbox_clear(struct inbox *inbox);

/* Copies the delivery. Returns 0 or -ENOMEM. */
int inbox_add(struct inbox *inbox, const struct delivery *delivery, enum route_kind kind);

/* Returns the oldest, which the caller frees, or NULL. */
struct message *inbox_take(struct inbox *inbox);

bool inbox_is_full(const struct inbox *inbox);

/* In a backlog, a later message on the same topic, with no command before it; else NULL. */
const struct message *inbox_find_newer(const struct inbox *inbox, const char *topic);
