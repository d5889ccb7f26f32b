/* A backlight's brightness, through the kernel's backlight, LED or PWM class. */
#pragma once

#include <limits.h>

#include "common/reason.h"

/* Set place, and zero the rest. It holds nothing open. */
struct dimmer {
	const char *place; /* A folder with max_brightness in it; else PWMCHIP_FOLDER:CHANNEL. */
	enum { DIMMER_UNKNOWN, DIMMER_CLASS, DIMMER_PWM } kind;
	long full;
	char folder[PATH_MAX];
};

/*
 * percent is of what the eye sees. Returns 0 or a negative errno, after which it may be tried
 * again: -EAGAIN if the channel is new, and udev may yet have to give it away.
 */
int dimmer_set(struct dimmer *dimmer, int percent, struct reason *reason);
