/* gpio.h on libgpiod 2. */
#include "backends/gpio/gpio.h"

#include <assert.h>
#include <errno.h>
#include <gpiod.h>
#include <stdlib.h>
#include <sys/param.h>

#define EDGES_AT_ONCE 16

const char gpio_kernel_needs[] = "Linux 5.10 or later";

struct gpio_request {
	struct gpiod_chip *chip;
	size_t count;
	/* Made once: a bus that polls changes direction twice a byte. */
	struct gpiod_line_config *as_input, *as_output;
	struct gpiod_line_request *claimed;
};

int gpio_chip_open(struct gpio_chip **chip, const char *path, struct gpio_chip_info *info)
{
	struct gpiod_chip *opened = gpiod_chip_open(path);
	struct gpiod_chip_info *found = opened ? gpiod_chip_get_info(opened) : NULL;

	if (!found) {
		int err = -errno;

		gpio_chip_close((struct gpio_chip *)opened);
		return err;
	}
	gpio_copy_name(info->name, gpiod_chip_info_get_name(found));
	gpio_copy_name(info->label, gpiod_chip_info_get_label(found));
	info->line_count = gpiod_chip_info_get_num_lines(found);
	gpiod_chip_info_free(found);
	*chip = (struct gpio_chip *)opened;
	return 0;
}

void gpio_chip_close(struct gpio_chip *chip)
{
	if (chip)
		gpiod_chip_close((struct gpiod_chip *)chip);
}

int gpio_chip_line_info(struct gpio_chip *chip, unsigned int offset, struct gpio_line_info *info)
{
	struct gpiod_line_info *line = gpiod_chip_get_line_info((struct gpiod_chip *)chip, offset);

	if (!line)
		return gpio_newer_result(-1);
	gpio_copy_name(info->name, gpiod_line_info_get_name(line));
	gpio_copy_name(info->consumer, gpiod_line_info_get_consumer(line));
	info->used = gpiod_line_info_is_used(line);
	gpiod_line_info_free(line);
	return 0;
}

static struct gpiod_line_config *new_config(const unsigned int *offsets, size_t count,
					    enum gpiod_line_direction direction)
{
	struct gpiod_line_settings *settings = gpiod_line_settings_new();
	struct gpiod_line_config *config = gpiod_line_config_new();

	if (!settings || !config || gpiod_line_settings_set_direction(settings, direction) < 0 ||
	    gpiod_line_config_add_line_settings(config, offsets, count, settings) < 0) {
		gpiod_line_config_free(config);
		config = NULL;
	}
	gpiod_line_settings_free(settings);
	return config;
}

int gpio_request_new(struct gpio_request **request, const char *chip_path,
		     const unsigned int *offsets, size_t count)
{
	struct gpio_request *made = calloc(1, sizeof(*made));

	assert(count > 0 && count <= GPIO_REQUEST_MAX_LINES);
	if (!made)
		return -ENOMEM;
	made->count = count;
	made->as_input = new_config(offsets, count, GPIOD_LINE_DIRECTION_INPUT);
	made->as_output = new_config(offsets, count, GPIOD_LINE_DIRECTION_OUTPUT);
	if (made->as_input && made->as_output)
		made->chip = gpiod_chip_open(chip_path);
	if (!made->chip) {
		int err = -errno;

		gpio_request_free(made);
		return err;
	}
	*request = made;
	return 0;
}

void gpio_request_free(struct gpio_request *request)
{
	if (!request)
		return;
	if (request->claimed)
		gpiod_line_request_release(request->claimed);
	gpiod_line_config_free(request->as_input);
	gpiod_line_config_free(request->as_output);
	gpio_chip_close((struct gpio_chip *)request->chip);
	free(request);
}

static int configure(struct gpio_request *request, struct gpiod_line_config *config)
{
	struct gpiod_request_config *who;
	int err;

	if (request->claimed)
		return gpio_result(gpiod_line_request_reconfigure_lines(request->claimed, config));

	who = gpiod_request_config_new();
	if (!who)
		return -ENOMEM;
	gpiod_request_config_set_consumer(who, GPIO_CONSUMER);
	request->claimed = gpiod_chip_request_lines(request->chip, who, config);
	err = request->claimed ? 0 : -errno;
	gpiod_request_config_free(who);
	return err;
}

static void to_levels(enum gpiod_line_value *levels, const int *values, size_t count)
{
	for (size_t i = 0; i < count; i++)
		levels[i] = values[i] ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;
}

int gpio_request_input(struct gpio_request *request)
{
	return configure(request, request->as_input);
}

int gpio_request_output(struct gpio_request *request, const int *values)
{
	enum gpiod_line_value levels[GPIO_REQUEST_MAX_LINES] = { 0 };

	to_levels(levels, values, request->count);
	if (gpiod_line_config_set_output_values(request->as_output, levels, request->count) < 0)
		return -errno;
	return configure(request, request->as_output);
}

int gpio_request_set(struct gpio_request *request, const int *values)
{
	enum gpiod_line_value levels[GPIO_REQUEST_MAX_LINES] = { 0 };

	assert(request->claimed);
	to_levels(levels, values, request->count);
	return gpio_result(gpiod_line_request_set_values(request->claimed, levels));
}

int gpio_request_get(struct gpio_request *request, int *values)
{
	enum gpiod_line_value levels[GPIO_REQUEST_MAX_LINES];

	if (gpiod_line_request_get_values(request->claimed, levels) < 0)
		return -errno;
	for (size_t i = 0; i < request->count; i++)
		values[i] = levels[i] == GPIOD_LINE_VALUE_ACTIVE;
	return 0;
}

struct gpio_input {
	struct gpiod_line_request *claimed;
	struct gpiod_edge_event_buffer *buffer;
	unsigned int offset;
};

static int watch(struct gpio_input *input, struct gpiod_chip *chip, enum gpiod_line_bias bias)
{
	struct gpiod_line_settings *settings = gpiod_line_settings_new();
	struct gpiod_line_config *config = gpiod_line_config_new();
	struct gpiod_request_config *who = gpiod_request_config_new();
	int err;

	if (settings && config && who &&
	    gpiod_line_settings_set_direction(settings, GPIOD_LINE_DIRECTION_INPUT) == 0 &&
	    gpiod_line_settings_set_edge_detection(settings, GPIOD_LINE_EDGE_BOTH) == 0 &&
	    gpiod_line_settings_set_bias(settings, bias) == 0 &&
	    gpiod_line_config_add_line_settings(config, &input->offset, 1, settings) == 0) {
		gpiod_request_config_set_consumer(who, GPIO_CONSUMER);
		gpiod_request_config_set_event_buffer_size(who, GPIO_INPUT_QUEUE);
		input->claimed = gpiod_chip_request_lines(chip, who, config);
	}
	err = input->claimed ? gpio_stop_blocking(gpio_input_fd(input)) : -errno;
	gpiod_request_config_free(who);
	gpiod_line_config_free(config);
	gpiod_line_settings_free(settings);
	return err;
}

int gpio_input_open(struct gpio_input **input, const char *chip_path, unsigned int offset,
		    bool pull_up)
{
	struct gpio_input *made = malloc(sizeof(*made));
	struct gpiod_chip *chip;
	int err;

	if (!made)
		return -ENOMEM;
	*made = (struct gpio_input){ .buffer = gpiod_edge_event_buffer_new(EDGES_AT_ONCE),
				     .offset = offset };
	chip = made->buffer ? gpiod_chip_open(chip_path) : NULL;
	err = chip ? watch(made, chip,
			   pull_up ? GPIOD_LINE_BIAS_PULL_UP : GPIOD_LINE_BIAS_PULL_DOWN)
		   : -errno;
	gpio_chip_close((struct gpio_chip *)chip);
	if (err < 0) {
		gpio_input_close(made);
		return err;
	}
	*input = made;
	return 0;
}

void gpio_input_close(struct gpio_input *input)
{
	if (!input)
		return;
	if (input->claimed)
		gpiod_line_request_release(input->claimed);
	gpiod_edge_event_buffer_free(input->buffer);
	free(input);
}

int gpio_input_fd(struct gpio_input *input)
{
	return gpiod_line_request_get_fd(input->claimed);
}

int gpio_input_get(struct gpio_input *input)
{
	enum gpiod_line_value level = gpiod_line_request_get_value(input->claimed, input->offset);

	return level == GPIOD_LINE_VALUE_ERROR ? -errno : level == GPIOD_LINE_VALUE_ACTIVE;
}

int gpio_input_read(struct gpio_input *input, struct gpio_edge *edges, size_t max)
{
	int count = gpiod_line_request_read_edge_events(input->claimed, input->buffer,
							MIN(max, EDGES_AT_ONCE));

	if (count < 0)
		return errno == EAGAIN ? 0 : -errno;
	for (int i = 0; i < count; i++) {
		struct gpiod_edge_event *event =
			gpiod_edge_event_buffer_get_event(input->buffer, i);

		edges[i] = (struct gpio_edge){
			.ns = gpiod_edge_event_get_timestamp_ns(event),
			.high = gpiod_edge_event_get_event_type(event) ==
				GPIOD_EDGE_EVENT_RISING_EDGE,
		};
	}
	return count;
}
