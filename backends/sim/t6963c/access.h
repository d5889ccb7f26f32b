/* Whole bytes into and out of the T6963C, and the time that each keeps it busy. */
#pragma once

#include "backends/sim/t6963c/core.h"

void sim_t6963c_write(struct sim_t6963c_core *core, bool command, uint8_t byte);

/* What a read shows while it lasts, and the effect of its end. */
uint8_t sim_t6963c_output(struct sim_t6963c_core *core, bool status);
void sim_t6963c_end_read(struct sim_t6963c_core *core, bool status);
