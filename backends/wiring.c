#include "backends/wiring.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "backends/gpio/find.h"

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

/* Part of a string. */
struct span {
	const char *text;
	int length;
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

static struct span trim(const char *start, const char *end)
{
	while (start < end && isspace((unsigned char)*start))
		start++;
	while (start < end && isspace((unsigned char)end[-1]))
		end--;
	return (struct span){ start, (int)(end - start) };
}

static int find_pin(struct span name)
{
	for (int signal = 0; signal < SIGNAL_COUNT; signal++)
		if (strncasecmp(pin_names[signal], name.text, name.length) == 0 &&
		    !pin_names[signal][name.length])
			return signal;
	return -1;
}

static int check_line_is_free(const struct wiring *wiring, int signal, struct reason *reason)
{
	int offset = gpio_parse_offset(wiring->lines[signal]);

	for (int other = 0; other < SIGNAL_COUNT; other++) {
		if (!(wiring->wired & SIGNAL_BIT(other)))
			continue;
		if (offset >= 0 ? offset == gpio_parse_offset(wiring->lines[other])
				: strcmp(wiring->lines[other], wiring->lines[signal]) == 0)
			return reason_set(reason, -EINVAL,
					  "%s and %s are both on line %s; give each its own line",
					  pin_names[other], pin_names[signal],
					  wiring->lines[signal]);
	}
	return 0;
}

static int set_line(struct wiring *wiring, int signal, struct span line, struct reason *reason)
{
	bool inverted = line.length > 0 && line.text[0] == '!';
	const char *colon;
	int name_length, err;

	if (inverted)
		line = trim(line.text + 1, line.text + line.length);
	colon = memrchr(line.text, ':', line.length);
	name_length = colon ? (int)(line.text + line.length - colon - 1) : line.length;
	if (line.length == 0 || name_length >= GPIO_NAME_MAX || line.length >= WIRING_LINE_MAX)
		return reason_set(
			reason, -EINVAL,
			"the line of %s is \"%.*s\"; expected an offset such as 17, or a "
			"name such as GPIO17 of up to %d characters, or CHIP:LINE of up to %d",
			pin_names[signal], line.length, line.text, GPIO_NAME_MAX - 1,
			WIRING_LINE_MAX - 1);
	if (memchr(line.text, '=', line.length))
		return reason_set(reason, -EINVAL,
				  "the line of %s is \"%.*s\"; put a comma between pins",
				  pin_names[signal], line.length, line.text);

	snprintf(wiring->lines[signal], WIRING_LINE_MAX, "%.*s", line.length, line.text);
	err = check_line_is_free(wiring, signal, reason);
	if (err < 0)
		return err;
	wiring->wired |= SIGNAL_BIT(signal);
	if (inverted)
		wiring->inverted |= SIGNAL_BIT(signal);
	return 0;
}

static int parse_pin(struct wiring *wiring, struct span item, struct reason *reason)
{
	const char *equals = memchr(item.text, '=', item.length);
	struct span name;
	int signal;

	if (!equals)
		return reason_set(reason, -EINVAL, "\"%.*s\" is not PIN=LINE, such as rs=17",
				  item.length, item.text);
	name = trim(item.text, equals);
	signal = find_pin(name);
	if (signal < 0) {
		reason_set(reason, -EINVAL, "there is no pin \"%.*s\"; the pins are ", name.length,
			   name.text);
		wiring_append_pins(reason, PINS_ALL);
		return -EINVAL;
	}
	if (wiring->wired & SIGNAL_BIT(signal))
		return reason_set(reason, -EINVAL, "%s is given twice; keep one of them",
				  pin_names[signal]);
	return set_line(wiring, signal, trim(equals + 1, item.text + item.length), reason);
}

int wiring_parse_pins(struct wiring *wiring, const char *list, struct reason *reason)
{
	struct wiring parsed = *wiring;

	while (*list) {
		const char *end = strchrnul(list, ',');
		struct span item = trim(list, end);
		int err = item.length ? parse_pin(&parsed, item, reason) : 0;

		if (err < 0)
			return err;
		list = *end ? end + 1 : end;
	}
	*wiring = parsed;
	return 0;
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
