/* Diagnosis without reads: shows patterns, and asks a person what is on the glass. */
#pragma once

#include <signal.h>

#include "daemon/diagnose/summary.h"

/* The signals, which must be blocked, end it early. Returns 0 or a negative errno. */
int conversation_hold(const struct display_config *config, struct bus *bus, const sigset_t *signals,
		      struct summary *summary, struct reason *reason);
