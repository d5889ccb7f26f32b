/* Puts what reading the module has found into words. */
#pragma once

#include "backends/diagnose/diagnose.h"
#include "daemon/diagnose/summary.h"

void findings_print(const struct display_config *config, const struct diagnosis *diagnosis,
		    struct summary *summary);
