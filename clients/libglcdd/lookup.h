/* Finds a host's addresses. getaddrinfo() takes no time-out, so it runs in a thread of its own. */
#pragma once

#include <netdb.h>

#include "clients/libglcdd/endpoint.h"
#include "clients/libglcdd/stream.h"

/* Release *found with freeaddrinfo(). Returns 0 or a negative errno, with the failure set. */
int lookup_host(struct addrinfo **found, const struct endpoint *endpoint,
		const struct stream_setup *setup);
