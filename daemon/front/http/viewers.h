/* GET /events: those who watch the display. With none, it does nothing at all. */
#pragma once

#include "daemon/front/http/peer.h"
#include "daemon/service/service.h"

struct viewers;

/* NULL if out of memory. */
struct viewers *viewers_new(struct event_base *base, struct service *service);

/* Close their connections first. Harmless on NULL. */
void viewers_free(struct viewers *viewers);

/* Answers with a stream that lasts as long as the connection, or with an error. */
void viewers_add(struct viewers *viewers, struct peer *peer, struct evhttp_request *request);
