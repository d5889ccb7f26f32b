/* The sequences that bring a T6963C back from an unknown state. They touch no bus. */
#pragma once

#include "backends/t6963c/chip.h"

/* Makes the chip what a new shadow takes it for. */
void t6963c_plan_start(struct t6963c_chip *chip, const struct module *module, struct plan *plan);

/* One step of a healing pass. Returns true if there is another. */
bool t6963c_plan_heal(struct t6963c_chip *chip, const struct module *module, int step,
		      struct plan *plan);
