/* Waiting for a device that cannot announce itself. */
#pragma once

#include <sys/time.h>

#include "common/reason.h"

/* It starts as all zeroes. */
struct retry {
	int wait_ms;
	struct reason logged;
};

/* Logs the reason, unless it is NULL or the last one again. Returns a wait that grows each time. */
struct timeval retry_failed(struct retry *retry, const char *what, const struct reason *reason);

/* Logs that it works now, if a failure was logged. */
void retry_succeeded(struct retry *retry, const char *what);
