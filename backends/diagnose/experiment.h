/* Tries a fault of the data lines, by talking to the module as that fault would require. */
#pragma once

#include "backends/diagnose/tester.h"

/* Makes every experiment that the fault allows, and marks it failed or confirmed. */
void experiment_with(struct tester *tester, struct suspect *suspect);
