/* LCDproc's protocol 0.3, as LCDd 0.5.9 speaks it. */
#pragma once

#include "daemon/net/connection.h"

struct lcdproc_options {
	bool native_grid;
};

/* Its options are a struct lcdproc_options. It has no tokens, so accept its clients as trusted. */
extern const struct dialect lcdproc_dialect;
