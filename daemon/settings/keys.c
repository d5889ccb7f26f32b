/* The settings of buttons, the encoder and input devices. */
#include <errno.h>
#include <string.h>
#include <strings.h>

#include "daemon/settings/values.h"

int value_keys(const struct assignment *assignment, struct reason *reason)
{
	struct keys_options *keys = &assignment->settings->keys;
	const char *list = assignment->value;
	struct pin pin;
	int result;

	if (value_starts_list(assignment))
		keys->button_count = 0;
	while ((result = pin_take(&pin, &list, "NAME=LINE, such as enter=5", reason)) > 0) {
		if (!pin.name[0] || pin.name[strspn(pin.name, NAME_CHARACTERS)])
			return reason_set(reason, -EINVAL,
					  "a key is named \"%s\"; expected up, down, left, right, "
					  "enter, back, or other letters, digits, dots and dashes",
					  pin.name);
		if (keys->button_count == KEYS_MAX_BUTTONS)
			return reason_set(reason, -EINVAL, "there may be at most %d keys",
					  KEYS_MAX_BUTTONS);
		keys->buttons[keys->button_count++] = pin;
	}
	return result;
}

int value_encoder(const struct assignment *assignment, struct reason *reason)
{
	struct pin pins[2] = { 0 }, pin;
	const char *list = assignment->value;
	int result, count = 0;

	while ((result = pin_take(&pin, &list, "a=LINE or b=LINE", reason)) > 0) {
		if (strcasecmp(pin.name, "a") == 0)
			pins[0] = pin;
		else if (strcasecmp(pin.name, "b") == 0)
			pins[1] = pin;
		count++;
	}
	if (result < 0)
		return result;
	if (count != 2 || !pins[0].line[0] || !pins[1].line[0])
		return reason_set(reason, -EINVAL, "expected a=LINE,b=LINE, such as a=5,b=6");
	memcpy(assignment->settings->keys.encoder, pins, sizeof(pins));
	return pin_check_apart(&pins[1], pins[0].name, pins[0].line, reason);
}

int value_input_device(const struct assignment *assignment, struct reason *reason)
{
	struct keys_options *keys = &assignment->settings->keys;

	if (value_starts_list(assignment))
		keys->input_device_count = 0;
	if (keys->input_device_count == KEYS_MAX_INPUT_DEVICES)
		return reason_set(reason, -EINVAL, "there may be at most %d input devices",
				  KEYS_MAX_INPUT_DEVICES);
	return value_keep_path(assignment, assignment->value, strlen(assignment->value),
			       &keys->input_devices[keys->input_device_count++], reason);
}

/* It is checked against the bus, and against the first buttons. */
static int check_pin(const struct keys_options *keys, const struct pin *pin, size_t buttons,
		     struct reason *reason)
{
	int err = wiring_check_apart(keys->wiring, pin, reason);

	for (size_t i = 0; i < buttons && err == 0; i++)
		err = pin_check_apart(pin, keys->buttons[i].name, keys->buttons[i].line, reason);
	return err;
}

int settings_complete_keys(struct settings *settings, struct reason *reason)
{
	struct keys_options *keys = &settings->keys;

	keys->wiring = &settings->display.wiring;
	for (size_t i = 0; i < keys->button_count; i++)
		if (check_pin(keys, &keys->buttons[i], i, reason) < 0)
			return settings_blame(settings, "keys", -EINVAL, reason);
	for (size_t i = 0; i < 2; i++)
		if (check_pin(keys, &keys->encoder[i], keys->button_count, reason) < 0)
			return settings_blame(settings, "encoder", -EINVAL, reason);

	/* Whoever asks for the emulator wants no pin touched. */
	if (settings_source(settings, "backend") != SOURCE_DEFAULT &&
	    keys->wiring->backend == BACKEND_SIM) {
		keys->button_count = 0;
		memset(keys->encoder, 0, sizeof(keys->encoder));
	}
	return 0;
}
