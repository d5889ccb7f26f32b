/* An evdev device, or a FIFO that carries the same records. It may come and go. */
#pragma once

#include "daemon/front/keys/keypad.h"

struct input_device;

/* The path must outlive it. Returns 0, even if the device must be waited for, or -ENOMEM. */
int input_device_start(struct input_device **result, struct event_base *base, struct keypad *keypad,
		       const char *path, struct reason *reason);
void input_device_free(struct input_device *device);

/* It stops reading while the keypad is crowded, and until this is called. */
void input_device_resume(struct input_device *device);
