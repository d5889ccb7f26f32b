/* Who may use the HTTP port. Each check returns 0, or the status to refuse the request with. */
#pragma once

#include <event2/http.h>

#include "daemon/net/token.h"
#include "protocol/problem.h"

/* Refuses what a page from another site makes a browser send. */
int guard_origin(struct evhttp_request *request, const struct token *token,
		 struct problem *problem);

/* The request's bearer token, or NULL. */
const char *guard_bearer(struct evhttp_request *request);

/*
 * Wants the token, if one is set. Otherwise it wants a Host that is this machine, as another site
 * may have pointed its own name here. presented may be NULL.
 */
int guard_access(struct evhttp_request *request, const struct token *token, const char *presented,
		 struct problem *problem);
