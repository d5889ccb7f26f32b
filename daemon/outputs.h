/* The dimmer and the buzzer, which follow the service without going by the bus. */
#pragma once

#include "daemon/service/service.h"

struct outputs;

/*
 * Silences the buzzer and sets the dimmer, which is NULL if there is none. What cannot be reached
 * is logged and waited for. Returns NULL if out of memory.
 */
struct outputs *outputs_new(struct event_base *base, struct service *service,
			    const struct wiring *wiring, const char *dimmer);

/* The buzzer is left silent, and the dimmer as it is. Harmless on NULL. */
void outputs_free(struct outputs *outputs);
