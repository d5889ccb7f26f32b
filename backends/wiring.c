#include "backends/wiring.h"

#include <assert.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "backends/gpio/find.h"

#define BUZZER "buzzer"
#define PINS_ANY_BUS (PIN(RESET) | PIN(BACKLIGHT) | PIN(DIR))
#define PINS_ALL (SIGNAL_BIT(SIGNAL_COUNT) - 1)

static const char *const pin_names[SIGNAL_COUNT] = {
	[SIGNAL_D0 + 0] = "d0",	  [SIGNAL_D0 + 1] = "d1",
	[SIGNAL_D0 + 2] = "d2",	  [SIGNAL_D0 + 3] = "d3",
	[SIGNAL_D0 + 4] = "d4",	  [SIGNAL_D0 + 5] = "d5",
	[SIGNAL_D0 + 6] = "d6",	  [SIGNAL_D0 + 7] = "d7",
	[SIGNAL_RS] = "rs",	  [SIGNAL_RW] = "rw",
	[SIGNAL_E] = "e",	  [SIGNAL_SID] = "sid",
	[SIGNAL_SCLK] = "sclk",	  [SIGNAL_CS] = "cs",
	[SIGNAL_CD] = "cd",	  [SIGNAL_WR] = "wr",
	[SIGNAL_RD] = "rd",	  [SIGNAL_CE] = "ce",
	[SIGNAL_FS] = "fs",	  [SIGNAL_RV] = "rv",
	[SIGNAL_RESET] = "reset", [SIGNAL_BACKLIGHT] = "backlight",
	[SIGNAL_DIR] = "dir",
};

const char *wiring_pin_name(enum signal signal)
{
	return pin_names[signal];
}

void wiring_append_pins(struct reason *text, uint32_t pins)
{
	const char *separator = "";

	for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
		if (pins & SIGNAL_BIT(signal)) {
			reason_append(text, "%s%s", separator, pin_names[signal]);
			separator = ", ";
		}
	}
}

static int find_pin(const char *name)
{
	for (int signal = 0; signal < SIGNAL_COUNT; signal++)
		if (strcasecmp(pin_names[signal], name) == 0)
			return signal;
	return -1;
}

int wiring_check_apart(const struct wiring *wiring, const struct pin *pin, struct reason *reason)
{
	int err = pin_check_apart(pin, BUZZER, wiring->buzzer.line, reason);

	for (int signal = 0; signal < SIGNAL_COUNT && err == 0; signal++)
		if (wiring->wired & SIGNAL_BIT(signal))
			err = pin_check_apart(pin, pin_names[signal], wiring->lines[signal],
					      reason);
	return err;
}

static int add_pin(struct wiring *wiring, const struct pin *pin, struct reason *reason)
{
	bool is_buzzer = strcasecmp(pin->name, BUZZER) == 0;
	int signal = find_pin(pin->name);

	if (signal < 0 && !is_buzzer) {
		reason_set(reason, -EINVAL, "there is no pin \"%s\"; the pins are ", pin->name);
		wiring_append_pins(reason, PINS_ALL);
		reason_append(reason, ", " BUZZER);
		return -EINVAL;
	}
	if (is_buzzer ? wiring->buzzer.line[0] != '\0' : (wiring->wired & SIGNAL_BIT(signal)) != 0)
		return reason_set(reason, -EINVAL, "%s is given twice; keep one of them",
				  pin->name);
	if (wiring_check_apart(wiring, pin, reason) < 0)
		return -EINVAL;

	if (is_buzzer) {
		wiring->buzzer = *pin;
		return 0;
	}
	memcpy(wiring->lines[signal], pin->line, sizeof(pin->line));
	wiring->wired |= SIGNAL_BIT(signal);
	if (pin->inverted)
		wiring->inverted |= SIGNAL_BIT(signal);
	return 0;
}

int wiring_parse_pins(struct wiring *wiring, const char *list, struct reason *reason)
{
	struct wiring parsed = *wiring;
	struct pin pin;
	int result;

	while ((result = pin_take(&pin, &list, "PIN=LINE, such as rs=17", reason)) > 0)
		if (add_pin(&parsed, &pin, reason) < 0)
			return -EINVAL;
	if (result == 0)
		*wiring = parsed;
	return result;
}

int wiring_find_beside(const struct wiring *wiring, const struct pin *pins, struct gpio_line *found,
		       size_t count, struct reason *reason)
{
	struct gpio_line lines[SIGNAL_COUNT + WIRING_BESIDE_MAX];
	size_t own = 0;
	int err;

	assert(count <= WIRING_BESIDE_MAX);
	for (int signal = 0; signal < SIGNAL_COUNT && wiring->backend != BACKEND_SIM; signal++)
		if (wiring->wired & SIGNAL_BIT(signal))
			lines[own++] = (struct gpio_line){ pin_names[signal], wiring->lines[signal],
							   .may_be_held = true };
	for (size_t i = 0; i < count; i++)
		lines[own + i] = (struct gpio_line){ pins[i].name, .given = pins[i].line };
	err = gpio_find_lines(wiring->chip, lines, own + count, reason);
	memcpy(found, lines + own, count * sizeof(*found));
	return err;
}

static const struct scheme *find_scheme(const struct wiring *wiring, const struct module *module,
					struct reason *reason)
{
	const struct controller *controller = module->controller;

	if (module->parallel_only && (wiring->bus == BUS_SERIAL || wiring->bus == BUS_SPI)) {
		reason_set(reason, -EINVAL,
			   "the %s has no PSB pin to select serial mode; use parallel8 or "
			   "parallel4, or describe a modified module by controller and size",
			   module->name);
		return NULL;
	}
	for (size_t i = 0; i < controller->scheme_count; i++)
		if (controller->schemes[i].bus == wiring->bus)
			return &controller->schemes[i];
	reason_set(reason, -EINVAL, "the %s has no such bus; use parallel8", controller->name);
	return NULL;
}

/* The usual wiring of the module, with a switch for its backlight. */
static void wire_emulator(struct wiring *wiring, const struct scheme *scheme,
			  const struct module *module)
{
	wiring->wired = scheme->required | (scheme->optional & PIN(CS)) | PIN(BACKLIGHT);
	if (!module->parallel_only)
		wiring->wired |= PIN(RESET);
	if (wiring->read)
		wiring->wired |= scheme->for_reading;
	for (int signal = 0; signal < SIGNAL_COUNT; signal++)
		if (wiring->wired & SIGNAL_BIT(signal))
			snprintf(wiring->lines[signal], WIRING_LINE_MAX, "%d", signal);
}

static void suggest_bus(const struct wiring *wiring, const struct controller *controller,
			struct reason *reason)
{
	for (size_t i = 0; i < controller->scheme_count; i++) {
		const struct scheme *scheme = &controller->schemes[i];

		if (scheme->required &&
		    (wiring->wired & ~(scheme->optional | PINS_ANY_BUS)) == scheme->required)
			reason_append(reason, "; these pins would suit bus %s", scheme->name);
	}
}

static int check_pins(const struct wiring *wiring, const struct controller *controller,
		      const struct scheme *scheme, struct reason *reason)
{
	uint32_t usable = scheme->required | scheme->optional | PINS_ANY_BUS;
	uint32_t foreign = wiring->wired & ~usable;
	uint32_t missing = scheme->required & ~wiring->wired;

	if (foreign) {
		reason_set(reason, -EINVAL, "the %s on bus %s does not use ", controller->name,
			   scheme->name);
		wiring_append_pins(reason, foreign);
		reason_append(reason, "; it takes ");
		wiring_append_pins(reason, usable);
	} else if (missing) {
		reason_set(reason, -EINVAL, "the %s on bus %s also needs ", controller->name,
			   scheme->name);
		wiring_append_pins(reason, missing);
		reason_append(reason, "; add each to pins as PIN=LINE");
	} else {
		return 0;
	}
	suggest_bus(wiring, controller, reason);
	return -EINVAL;
}

static int check_reading(const struct wiring *wiring, const struct scheme *scheme,
			 struct reason *reason)
{
	if (!wiring->read || wiring->wired & scheme->for_reading)
		return 0;
	if (!scheme->for_reading)
		return reason_set(reason, -EINVAL, "bus %s cannot be read; set read to no",
				  scheme->name);
	reason_set(reason, -EINVAL, "reading needs the pin ");
	wiring_append_pins(reason, scheme->for_reading);
	reason_append(reason, "; add it to pins, or set read to no");
	return -EINVAL;
}

static int check_spi_device(const struct wiring *wiring, struct reason *reason)
{
	if (wiring->bus != BUS_SPI && wiring->spi_device[0])
		return reason_set(reason, -EINVAL,
				  "only bus spi uses an SPI device; set bus to spi, or leave "
				  "spi-device out");
	if (wiring->bus == BUS_SPI && wiring->backend != BACKEND_SIM && !wiring->spi_device[0])
		return reason_set(reason, -EINVAL,
				  "bus spi needs spi-device, such as /dev/spidev0.0");
	return 0;
}

static int complete_wait(int *wait_us, int safe_us, struct reason *reason)
{
	if (*wait_us < 0 || *wait_us > WIRING_WAIT_MAX_US)
		return reason_set(reason, -EINVAL, "the wait is %d us; expected 1 to %d", *wait_us,
				  WIRING_WAIT_MAX_US);
	if (*wait_us == 0)
		*wait_us = safe_us;
	return 0;
}

static int blame(const char **setting, const char *name)
{
	*setting = name;
	return -EINVAL;
}

int wiring_complete(struct wiring *wiring, const struct module *module, const char **setting,
		    struct reason *reason)
{
	const struct scheme *scheme = find_scheme(wiring, module, reason);
	const struct waits *safe = &module->waits;

	if (!scheme)
		return blame(setting, "bus");
	if (wiring->backend == BACKEND_SIM && !wiring->wired)
		wire_emulator(wiring, scheme, module);

	if (check_spi_device(wiring, reason) < 0)
		return blame(setting, wiring->spi_device[0] ? "spi-device" : "bus");
	if (check_pins(wiring, module->controller, scheme, reason) < 0)
		return blame(setting, "pins");
	if (check_reading(wiring, scheme, reason) < 0)
		return blame(setting, "read");
	if (complete_wait(&wiring->byte_us, safe->byte_us, reason) < 0)
		return blame(setting, "byte-us");
	if (complete_wait(&wiring->command_us, safe->command_us, reason) < 0)
		return blame(setting, "command-us");
	return 0;
}
