/* gpio.h on libgpiod 1.6. */
#include "backends/gpio/gpio.h"

#include <assert.h>
#include <errno.h>
#include <gpiod.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#define KERNEL_QUEUE 16 /* Edges. */

const char gpio_kernel_needs[] = "Linux 5.5 or later, with CONFIG_GPIO_CDEV_V1 from 5.10 on";

struct gpio_request {
	struct gpiod_chip *chip;
	unsigned int offsets[GPIO_REQUEST_MAX_LINES];
	size_t count;
	struct gpiod_line_bulk bulk;
	bool claimed;
};

int gpio_chip_open(struct gpio_chip **chip, const char *path, struct gpio_chip_info *info)
{
	struct gpiod_chip *opened = gpiod_chip_open(path);

	if (!opened)
		return -errno;
	gpio_copy_name(info->name, gpiod_chip_name(opened));
	gpio_copy_name(info->label, gpiod_chip_label(opened));
	info->line_count = gpiod_chip_num_lines(opened);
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
	struct gpiod_line *line = gpiod_chip_get_line((struct gpiod_chip *)chip, offset);

	if (!line)
		return gpio_newer_result(-1);
	gpio_copy_name(info->name, gpiod_line_name(line));
	gpio_copy_name(info->consumer, gpiod_line_consumer(line));
	info->used = gpiod_line_is_used(line);
	return 0;
}

int gpio_request_new(struct gpio_request **request, const char *chip_path,
		     const unsigned int *offsets, size_t count)
{
	struct gpio_request *made = calloc(1, sizeof(*made));

	assert(count > 0 && count <= GPIO_REQUEST_MAX_LINES);
	if (!made)
		return -ENOMEM;
	made->count = count;
	memcpy(made->offsets, offsets, count * sizeof(*offsets));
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
		gpiod_line_release_bulk(&request->bulk);
	gpio_chip_close((struct gpio_chip *)request->chip);
	free(request);
}

static int claim(struct gpio_request *request, int type, const int *values)
{
	struct gpiod_line_request_config config = { GPIO_CONSUMER, type, 0 };

	if (gpiod_chip_get_lines(request->chip, request->offsets, request->count, &request->bulk) ||
	    gpiod_line_request_bulk(&request->bulk, &config, values))
		return -errno;
	request->claimed = true;
	return 0;
}

int gpio_request_input(struct gpio_request *request)
{
	if (!request->claimed)
		return claim(request, GPIOD_LINE_REQUEST_DIRECTION_INPUT, NULL);
	return gpio_newer_result(gpiod_line_set_direction_input_bulk(&request->bulk));
}

int gpio_request_output(struct gpio_request *request, const int *values)
{
	if (!request->claimed)
		return claim(request, GPIOD_LINE_REQUEST_DIRECTION_OUTPUT, values);
	return gpio_newer_result(gpiod_line_set_direction_output_bulk(&request->bulk, values));
}

int gpio_request_set(struct gpio_request *request, const int *values)
{
	assert(request->claimed);
	return gpio_result(gpiod_line_set_value_bulk(&request->bulk, values));
}

int gpio_request_get(struct gpio_request *request, int *values)
{
	return gpio_result(gpiod_line_get_value_bulk(&request->bulk, values));
}

struct gpio_input {
	struct gpiod_chip *chip; /* Closing it releases the line. */
	struct gpiod_line *line;
};

int gpio_input_open(struct gpio_input **input, const char *chip_path, unsigned int offset,
		    bool pull_up)
{
	int bias = pull_up ? GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_UP
			   : GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_DOWN;
	struct gpio_input *made = calloc(1, sizeof(*made));

	if (!made)
		return -ENOMEM;
	made->chip = gpiod_chip_open(chip_path);
	made->line = made->chip ? gpiod_chip_get_line(made->chip, offset) : NULL;
	if (!made->line ||
	    gpiod_line_request_both_edges_events_flags(made->line, GPIO_CONSUMER, bias) < 0 ||
	    gpio_stop_blocking(gpio_input_fd(made)) < 0) {
		int err = -errno;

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
	gpio_chip_close((struct gpio_chip *)input->chip);
	free(input);
}

int gpio_input_fd(struct gpio_input *input)
{
	return gpiod_line_event_get_fd(input->line);
}

int gpio_input_get(struct gpio_input *input)
{
	int level = gpiod_line_get_value(input->line);

	return level < 0 ? -errno : level;
}

int gpio_input_read(struct gpio_input *input, struct gpio_edge *edges, size_t max)
{
	struct gpiod_line_event events[KERNEL_QUEUE];
	int count = gpiod_line_event_read_multiple(input->line, events, MIN(max, KERNEL_QUEUE));

	if (count < 0)
		return errno == EAGAIN ? 0 : -errno;
	for (int i = 0; i < count; i++)
		edges[i] = (struct gpio_edge){
			.ns = events[i].ts.tv_sec * UINT64_C(1000000000) + events[i].ts.tv_nsec,
			.high = events[i].event_type == GPIOD_LINE_EVENT_RISING_EDGE,
		};
	return count;
}
