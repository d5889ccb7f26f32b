/* How a module is connected to the host, as the settings describe it. A plain value. */
#pragma once

#include "backends/module.h"
#include "backends/pin.h"
#include "backends/signals.h"

#define WIRING_LINE_MAX PIN_LINE_MAX
#define WIRING_BESIDE_MAX 2
#define WIRING_PATH_MAX 256
#define WIRING_WAIT_MAX_US 65535

enum backend { BACKEND_SIM, BACKEND_GPIOD };

struct wiring {
	enum backend backend;
	enum bus_kind bus;
	uint32_t wired, inverted;		   /* Sets of signals. */
	char lines[SIGNAL_COUNT][WIRING_LINE_MAX]; /* As gpio_find_lines() takes them. */
	char chip[WIRING_PATH_MAX];		   /* A label, name or path; empty to search. */
	char spi_device[WIRING_PATH_MAX];
	struct pin buzzer; /* It is no signal, as the bus has nothing to do with it. */
	bool read;
	bool untested; /* The data lines stay inputs, even at rest, until the first write. */
	int byte_us, command_us; /* 0 is the module's safe figure. */
};

/* What a list of pins calls the signal: "rs", "d0". */
const char *wiring_pin_name(enum signal signal);

/* Adds the names of a set of signals to the text: "d0, rs". */
void wiring_append_pins(struct reason *text, uint32_t pins);

/* Adds the pins of a list such as "rs=17,e=GPIO27,backlight=!4". Returns 0 or -EINVAL. */
int wiring_parse_pins(struct wiring *wiring, const char *list, struct reason *reason);

/* Returns -EINVAL if the pin's line is spelt like one of the wiring's, and otherwise 0. */
int wiring_check_apart(const struct wiring *wiring, const struct pin *pin, struct reason *reason);

struct gpio_line;

/*
 * Finds the lines of further pins, which go by the same chip as the bus's. Returns as
 * gpio_find_lines() does: -EINVAL if the bus uses one of them.
 */
int wiring_find_beside(const struct wiring *wiring, const struct pin *pins, struct gpio_line *found,
		       size_t count, struct reason *reason);

/*
 * Checks that the wiring can drive the module, and fills in what was left open: the waits, and
 * the pins of an emulator that was given none. Returns 0, or -EINVAL with *setting naming the
 * setting at fault.
 */
int wiring_complete(struct wiring *wiring, const struct module *module, const char **setting,
		    struct reason *reason);
