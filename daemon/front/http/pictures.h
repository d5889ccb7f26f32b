/* The routes that carry a picture as a bare file. */
#pragma once

#include "daemon/front/http/peer.h"

/* GET /snapshot.png */
void pictures_give(struct peer *peer, struct evhttp_request *request, struct service *service);

/* POST /image */
void pictures_take(struct peer *peer, struct evhttp_request *request, struct service *service);
