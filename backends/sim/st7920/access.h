/* Whole bytes into and out of the ST7920. */
#pragma once

#include "backends/sim/st7920/core.h"

/* The caller has made sure that the controller is ready. */
void sim_st7920_write(struct sim_st7920_core *core, bool data, uint8_t byte);

/* A read has its value from its start, and its effect at its end. */
uint8_t sim_st7920_begin_read(struct sim_st7920_core *core, bool data);
void sim_st7920_end_read(struct sim_st7920_core *core, bool data);
