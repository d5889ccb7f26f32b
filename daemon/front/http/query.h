/*
 * The parameters of a request's address. Callers add to them to defeat caches, often a bare number,
 * which libevent's parser would refuse. Both functions return 0 or a negative errno.
 */
#pragma once

#include <event2/http.h>

#include "common/pool.h"
#include "protocol/problem.h"

/* *value lasts as long as the pool, and is NULL if there is no such parameter. */
int query_text(struct evhttp_request *request, const char *key, struct pool *pool,
	       const char **value, struct problem *problem);

/* The same for the name of a screen or a widget. */
int query_name(struct evhttp_request *request, const char *key, struct pool *pool,
	       const char **name, struct problem *problem);
