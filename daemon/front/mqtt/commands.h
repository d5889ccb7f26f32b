/* Turns a message on a topic of commands into a request. */
#pragma once

#include "daemon/front/mqtt/payload.h"
#include "daemon/front/mqtt/route.h"

/* The screen, and its label, that Home Assistant's text is. */
#define TEXT_ENTITY "text"

/* Returns 0, or -EINVAL if the payload is too long or the topic has a name that none can have. */
int commands_check(const struct route *route, size_t size, struct problem *problem);

/* The screen that the message asks to remove, or NULL. */
const char *commands_removed_screen(const struct route *route, size_t size);

/*
 * For any route under a name but ROUTE_SET. The request starts as all zeroes, and comes to point
 * into the route. Returns 0 or a negative errno; release the request in either case.
 */
int commands_decode(const struct route *route, struct payload *payload, struct request *request,
		    struct problem *problem);
