/* What the emulated module needs of a controller. The state starts as size zero bytes. */
#pragma once

#include "backends/sim/board.h"
#include "backends/sim/wires.h"

struct sim_chip {
	size_t size;
	uint32_t pulled_up; /* The pins that read 1 when they are open. */
	/* levels are those at the pins as the power comes. */
	void (*power_up)(void *state, struct sim_board *board, uint32_t levels);
	int (*reset_min_ns)(const void *state); /* The shortest pulse that resets. */
	void (*reset)(void *state);
	void (*scramble)(void *state);
	void (*edge)(void *state, const struct sim_edge *edge);
	/* Whether the controller drives the data lines at this moment, and with what. */
	bool (*drives_data)(const void *state);
	struct sim_lines (*output)(void *state);
	/* The glass comes blank, at its full size. */
	void (*look)(const void *state, bool blink_hidden, struct sim_glass *glass);
};

extern const struct sim_chip sim_st7920_chip, sim_t6963c_chip;
