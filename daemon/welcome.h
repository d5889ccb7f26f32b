/* Keeps the splash true for as long as it shows. */
#pragma once

#include "daemon/net/listeners.h"
#include "daemon/service/service.h"

struct welcome;

/* The listeners must have started. The arguments must outlive it. NULL if out of memory. */
struct welcome *welcome_new(struct event_base *base, struct service *service,
			    struct listeners *listeners);

/* Harmless on NULL. */
void welcome_free(struct welcome *welcome);
