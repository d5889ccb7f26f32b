/* The HTTP front end: the API, snapshots, metrics and the web page. */
#pragma once

#include <event2/listener.h>

#include "daemon/net/token.h"
#include "daemon/service/service.h"

struct http;

/* The arguments must outlive it. NULL if out of memory. */
struct http *http_new(struct event_base *base, struct service *service, const struct token *token);

/* Frees its acceptors and closes every connection. Harmless on NULL. */
void http_free(struct http *http);

/* Takes over the acceptor, and replaces its callback and context. If it fails, it does neither. */
bool http_adopt(struct http *http, struct evconnlistener *acceptor);
