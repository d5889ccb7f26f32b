/* The wires between the host's side and the module's pins, with whatever is wrong with them. */
#pragma once

#include "backends/sim/types.h"

/* The lines that something drives, and its levels. The level of any other line is 0. */
struct sim_lines {
	uint32_t driven, levels;
};

/* Gives the lines that are not driven yet to a weaker source. */
static inline struct sim_lines sim_lines_over(struct sim_lines strong, struct sim_lines weak)
{
	return (struct sim_lines){
		.driven = strong.driven | weak.driven,
		.levels = strong.levels | (weak.levels & ~strong.driven),
	};
}

/* The lines that are at fault. Without a module, those are all that lead to it. */
uint32_t sim_wires_at_fault(const struct sim_wiring_fault *fault);

/* What arrives at the far end, in either direction. */
struct sim_lines sim_wires_carry(const struct sim_wiring_fault *fault, struct sim_lines sent);

/* The lines at the far end that these are connected to. */
uint32_t sim_wires_reach(const struct sim_wiring_fault *fault, uint32_t lines);
