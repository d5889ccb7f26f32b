/* GET /snapshot.png */
#pragma once

#include "daemon/front/http/peer.h"
#include "daemon/service/service.h"

void snapshot_serve(struct peer *peer, struct evhttp_request *request, struct service *service);
