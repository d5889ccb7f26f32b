/* The HTTP front end: the API, pictures, metrics and the web page. */
#pragma once

#include "daemon/front/front_end.h"

extern const struct front_end http_front_end;
