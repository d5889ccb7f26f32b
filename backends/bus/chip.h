/* Finds the GPIO chip and the lines that a wiring means, or says why it cannot. */
#pragma once

#include "backends/gpio/gpio.h"
#include "backends/wiring.h"

struct chip {
	struct gpio_chip *gpio; /* Release with gpio_chip_close(). */
	struct gpio_chip_info info;
};

/* Returns 0; -ENODEV if the chip is not there, which may pass; or another negative errno. */
int chip_find(struct chip *chip, const struct wiring *wiring, struct reason *reason);

/* Gives the offset of each wired signal, having checked that the line exists and is free. */
int chip_resolve_lines(const struct chip *chip, const struct wiring *wiring,
		       unsigned int offsets[SIGNAL_COUNT], struct reason *reason);
