/* GET /metrics, in Prometheus's text format. */
#pragma once

#include <event2/http.h>

#include "daemon/service/service.h"

void metrics_serve(struct evhttp_request *request, const struct service *service);
