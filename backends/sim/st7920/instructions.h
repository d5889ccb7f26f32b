/* The ST7920's basic and extended instruction sets. */
#pragma once

#include "backends/sim/st7920/core.h"

/* Returns how long the instruction keeps the controller busy. */
int sim_st7920_execute(struct sim_st7920_core *core, uint8_t code);
