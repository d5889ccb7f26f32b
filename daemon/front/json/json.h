/* The daemon's own protocol on a connection: JSON requests in, a line for each out. */
#pragma once

#include "daemon/front/front_end.h"

extern const struct front_end json_front_end;
