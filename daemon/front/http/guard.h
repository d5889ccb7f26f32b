/* Who may use the HTTP port. Each check returns 0, or the status to refuse the request with. */
#pragma once

#include <event2/http.h>

#include "daemon/net/token.h"
#include "protocol/problem.h"

/* Refuses what a page from another site makes a browser send. */
int guard_origin(struct evhttp_request *request, struct problem *problem);

/* Refuses a name that is not this machine's, which such a site may have pointed at it. */
int guard_host(struct evhttp_request *request, struct problem *problem);

/* The request's bearer token, or NULL. */
const char *guard_bearer(struct evhttp_request *request);

/* Wants the token, if one is set; or else this machine's name. presented may be NULL. */
int guard_access(struct evhttp_request *request, const struct token *token, const char *presented,
		 struct problem *problem);
