#include "daemon/front/keys/keys.h"

#include <errno.h>
#include <stdlib.h>

#include "daemon/front/keys/button.h"
#include "daemon/front/keys/encoder.h"
#include "daemon/front/keys/input_device.h"

struct keys {
	struct keypad *keypad;
	struct button *buttons[KEYS_MAX_BUTTONS];
	struct encoder *encoder;
	struct input_device *devices[KEYS_MAX_INPUT_DEVICES];
};

static void on_room(void *context)
{
	struct keys *keys = context;

	for (size_t i = 0; i < KEYS_MAX_INPUT_DEVICES && keys->devices[i]; i++)
		input_device_resume(keys->devices[i]);
}

static void stop(void *state)
{
	struct keys *keys = state;

	for (size_t i = 0; i < KEYS_MAX_INPUT_DEVICES; i++)
		input_device_free(keys->devices[i]);
	encoder_free(keys->encoder);
	for (size_t i = 0; i < KEYS_MAX_BUTTONS; i++)
		button_free(keys->buttons[i]);
	keypad_free(keys->keypad);
	free(keys);
}

static int start_sources(struct keys *keys, struct event_base *base,
			 const struct keys_options *options, struct reason *reason)
{
	int err = 0;

	for (size_t i = 0; i < options->button_count && err == 0; i++)
		err = button_start(&keys->buttons[i], base, keys->keypad, options->wiring,
				   &options->buttons[i], reason);
	if (options->encoder->line[0] && err == 0)
		err = encoder_start(&keys->encoder, base, keys->keypad, options, reason);
	for (size_t i = 0; i < options->input_device_count && err == 0; i++)
		err = input_device_start(&keys->devices[i], base, keys->keypad,
					 options->input_devices[i], reason);
	return err;
}

static int start(void **state, const struct front_context *context, struct reason *reason)
{
	const struct keys_options *options = context->options;
	struct keys *keys;
	int err;

	if (!options->button_count && !options->encoder->line[0] && !options->input_device_count)
		return 0;
	keys = calloc(1, sizeof(*keys));
	if (!keys)
		return reason_set(reason, -ENOMEM, "out of memory");
	keys->keypad = keypad_new(context->base, context->service, on_room, keys);
	err = keys->keypad ? start_sources(keys, context->base, options, reason)
			   : reason_set(reason, -ENOMEM, "out of memory");
	if (err < 0) {
		stop(keys);
		return err;
	}
	*state = keys;
	return 0;
}

const struct front_end keys_front_end = { .start = start, .stop = stop };
