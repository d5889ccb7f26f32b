/* What can be learnt from the chip's being busy after a write. */
#pragma once

#include "backends/diagnose/tester.h"

/* On sound wiring: sets the diagnosis's busy times. */
void busy_measure(struct tester *tester, struct diagnosis *diagnosis);

/* On any wiring: a chip that becomes busy clears the faults that let no command through. */
void busy_weigh(struct tester *tester);
