/* Every single wiring fault that a set of lines can have, and its name for a message. */
#pragma once

#include "backends/sim/wires.h"

/* No module; three faults of each line; three of each pair. */
#define WIRING_FAULTS_MAX (1 + 3 * SIGNAL_COUNT + 3 * SIGNAL_COUNT * (SIGNAL_COUNT - 1) / 2)

struct wiring_fault_name {
	char text[64];
};

/* Returns how many there are. sim_wires_at_fault() gives the lines to blame for each. */
size_t wiring_faults_list(uint32_t lines, struct sim_wiring_fault faults[WIRING_FAULTS_MAX]);

/* Such as "d3 and rs shorted, low wins". */
struct wiring_fault_name wiring_fault_name(const struct sim_wiring_fault *fault);
