/* From the T6963C's RAM and registers to the dots on the glass. */
#pragma once

#include "backends/sim/t6963c/core.h"

int sim_t6963c_columns(const struct sim_t6963c_core *core); /* A partial one included. */
void sim_t6963c_look(const struct sim_t6963c_core *core, bool blink_hidden,
		     struct sim_glass *glass);

/* What the glass shows of dot row y of a column, packed as graphics are. */
uint8_t sim_t6963c_shown_byte(const struct sim_t6963c_core *core, int column, int y);
