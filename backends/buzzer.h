/* A buzzer that sounds while its line is high. It is no part of the bus, and outlives its faults.
 */
#pragma once

#include "backends/wiring.h"

/* Set wiring, and zero the rest. */
struct buzzer {
	const struct wiring *wiring;
	struct gpio_request *request;
};

/* Claims the line if need be. Returns 0 or a negative errno, after which it may be tried again. */
int buzzer_set(struct buzzer *buzzer, bool sounds, struct reason *reason);

/* Leaves it silent. */
void buzzer_release(struct buzzer *buzzer);
