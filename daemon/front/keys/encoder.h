/* A rotary encoder on two GPIO lines. Only a whole detent counts, so bounce cancels itself. */
#pragma once

#include "daemon/front/keys/keypad.h"
#include "daemon/front/keys/options.h"

struct encoder;

/* Returns as contacts_start() does, and must be freed likewise. */
int encoder_start(struct encoder **result, struct event_base *base, struct keypad *keypad,
		  const struct keys_options *options, struct reason *reason);
void encoder_free(struct encoder *encoder);
