#pragma once

#include "backends/wiring.h"

#define KEYS_MAX_BUTTONS 32
#define KEYS_MAX_INPUT_DEVICES 8

struct keys_options {
	const struct wiring *wiring; /* The bus's, for its chip and for the lines to keep off. */
	struct pin buttons[KEYS_MAX_BUTTONS];
	size_t button_count;
	struct pin encoder[2]; /* a and b; their lines are empty if there is none. */
	int encoder_steps;
	const char *input_devices[KEYS_MAX_INPUT_DEVICES];
	size_t input_device_count;
};
