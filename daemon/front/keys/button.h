/* A button on a GPIO line. It acts on its first edge, and then waits out the bounce. */
#pragma once

#include "backends/wiring.h"
#include "daemon/front/keys/keypad.h"

struct button;

/* The pin's name is the key's. Returns as contacts_start() does, and must be freed likewise. */
int button_start(struct button **result, struct event_base *base, struct keypad *keypad,
		 const struct wiring *wiring, const struct pin *pin, struct reason *reason);
void button_free(struct button *button);
