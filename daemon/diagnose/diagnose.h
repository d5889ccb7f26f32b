/* glcdd --diagnose. It opens no socket. */
#pragma once

#include "backends/display.h"

/*
 * Tests the module, and prints what it finds. Returns 0 if all is well, 1 if not, or a negative
 * errno if the test could not be made.
 */
int diagnose(const struct display_config *config, struct reason *reason);
