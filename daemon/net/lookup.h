/* Finds the addresses of a name on a thread of its own, as a resolver may be silent for long. */
#pragma once

#include <event2/event.h>

#include "daemon/net/address.h"

#define LOOKUP_ADDRESSES_MAX 8

struct lookup_result {
	int count; /* Or a negative errno, which the reason explains. */
	struct address addresses[LOOKUP_ADDRESSES_MAX];
	struct reason reason;
};

/* The count is -EAGAIN if the result takes longer than this. */
void lookup_wait(const struct host_port *wanted, int patience_ms, struct lookup_result *result);

struct lookup_loop;

/*
 * Looks the host up again and again, and gives each result to found(), until that returns true.
 * The host must outlive the loop, which found() must not free. NULL if out of memory.
 */
struct lookup_loop *lookup_loop_new(struct event_base *base, const struct host_port *wanted,
				    bool (*found)(void *context, struct lookup_result *result),
				    void *context);

/* It does not wait for the resolver. Harmless on NULL. */
void lookup_loop_free(struct lookup_loop *loop);
