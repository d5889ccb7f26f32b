/*
 * Estimates the memory of a request that is arriving. libevent shows a request only once it is
 * whole, so this goes by the way in which it takes the input apart.
 */
#pragma once

#include <event2/buffer.h>

#include "protocol/limit.h"

/* More than this, unparsed, is no request. */
#define INTAKE_MAX_BYTES ((size_t)LIMIT_MESSAGE_BYTES + 2 * LIMIT_HTTP_HEADER_BYTES)

/* It starts as all zeroes. */
struct intake {
	size_t received;
	size_t pieces, last_pieces;
};

/* Takes each change of the connection's input. */
void intake_note(struct intake *intake, const struct evbuffer_cb_info *change);

/* What the request takes beyond its own bytes. */
size_t intake_overhead(const struct intake *intake);
