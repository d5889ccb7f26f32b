/* From the ST7920's RAM and registers to the dots on the glass. */
#pragma once

#include "backends/sim/st7920/core.h"

void sim_st7920_look(const struct sim_st7920_core *core, bool blink_hidden,
		     struct sim_glass *glass);
