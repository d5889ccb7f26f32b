/* The T6963C's command set. */
#pragma once

#include "backends/sim/t6963c/core.h"

void sim_t6963c_execute(struct sim_t6963c_core *core, uint8_t code);
