/* The daemon's own protocol on a connection: JSON requests in, a line for each out. */
#pragma once

#include "daemon/net/connection.h"

extern const struct dialect json_dialect;
