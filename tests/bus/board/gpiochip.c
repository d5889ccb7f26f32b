/* The GPIO character device, in both versions of its interface. */
#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/bus/board/device.h"
#include "tests/bus/board/probe.h"

#define MAX_LINES 64
#define LINE(offset) (UINT64_C(1) << (offset))

struct chip {
	struct device device;
	int users;	     /* Its own descriptor, and its requests. */
	struct board *board; /* NULL if nothing is wired to it. */
	int base;	     /* The board's number for its line 0. */
	struct gpiochip_info info;
	char prefix[16];
	uint64_t used, outputs;
	char consumers[MAX_LINES][GPIO_MAX_NAME_SIZE];
};

struct request {
	struct device device;
	struct chip *chip;
	uint32_t count, offsets[MAX_LINES];
	int probe; /* If its one line is a probe, and otherwise -1. */
};

/* Sets of a request's lines, as bits by their places in it. */
struct setting {
	uint64_t inputs, outputs, values;
	int edges; /* The version of the records that are asked for, or 0. */
	bool pull_up, pull_down;
};

static uint64_t by_offset(const struct request *request, uint64_t places)
{
	uint64_t lines = 0;

	for (uint32_t i = 0; i < request->count; i++)
		lines |= (places >> i & 1) << request->offsets[i];
	return lines;
}

static uint64_t pack(const uint8_t *values, uint32_t count)
{
	uint64_t bits = 0;

	for (uint32_t i = 0; i < count && i < MAX_LINES; i++)
		bits |= values[i] ? LINE(i) : 0;
	return bits;
}

static struct setting setting_v1(uint32_t flags, const uint8_t *values, uint32_t count)
{
	return (struct setting){
		.inputs = flags & GPIOHANDLE_REQUEST_INPUT ? UINT64_MAX : 0,
		.outputs = flags & GPIOHANDLE_REQUEST_OUTPUT ? UINT64_MAX : 0,
		.values = pack(values, count),
	};
}

static struct setting edges_v1(const struct gpioevent_request *request)
{
	return (struct setting){
		.inputs = UINT64_MAX,
		.edges = request->eventflags == GPIOEVENT_REQUEST_BOTH_EDGES,
		.pull_up = request->handleflags & GPIOHANDLE_REQUEST_BIAS_PULL_UP,
		.pull_down = request->handleflags & GPIOHANDLE_REQUEST_BIAS_PULL_DOWN,
	};
}

static void apply_flags(struct setting *setting, uint64_t flags, uint64_t places)
{
	setting->inputs |= flags & GPIO_V2_LINE_FLAG_INPUT ? places : 0;
	setting->outputs |= flags & GPIO_V2_LINE_FLAG_OUTPUT ? places : 0;
	if (places & LINE(0) && flags & GPIO_V2_LINE_FLAG_EDGE_RISING &&
	    flags & GPIO_V2_LINE_FLAG_EDGE_FALLING) {
		setting->edges = 2;
		setting->pull_up = flags & GPIO_V2_LINE_FLAG_BIAS_PULL_UP;
		setting->pull_down = flags & GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN;
	}
}

/* The first attribute that mentions a line counts. */
static struct setting setting_v2(const struct gpio_v2_line_config *config)
{
	uint64_t flagged = 0, valued = 0;
	struct setting setting = { 0 };

	for (uint32_t i = 0; i < config->num_attrs; i++) {
		const struct gpio_v2_line_config_attribute *given = &config->attrs[i];

		if (given->attr.id == GPIO_V2_LINE_ATTR_ID_FLAGS) {
			apply_flags(&setting, given->attr.flags, given->mask & ~flagged);
			flagged |= given->mask;
		} else if (given->attr.id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES) {
			setting.values |= given->attr.values & given->mask & ~valued;
			valued |= given->mask;
		}
	}
	apply_flags(&setting, config->flags, ~flagged);
	return setting;
}

static bool is_too_new(const struct chip *chip, unsigned int code)
{
	return chip->board && *board_knob(chip->board, BOARD_OLD_KERNEL) &&
	       _IOC_NR(code) > _IOC_NR(GPIO_GET_LINEEVENT_IOCTL) &&
	       code != GPIOHANDLE_GET_LINE_VALUES_IOCTL && code != GPIOHANDLE_SET_LINE_VALUES_IOCTL;
}

static int begin_call(const struct chip *chip)
{
	return chip->board ? board_begin_call(chip->board) : 0;
}

static void drive(const struct chip *chip, uint64_t mask, uint64_t outputs, uint64_t values)
{
	if (chip->board)
		board_drive(chip->board, mask << chip->base, outputs << chip->base,
			    values << chip->base);
}

/* Lines change direction one after another, not together. */
static int configure(struct request *request, struct setting setting)
{
	struct chip *chip = request->chip;
	uint64_t values = by_offset(request, setting.values);
	int err = request->probe < 0 ? begin_call(chip) : 0;

	if (request->probe >= 0) {
		if (setting.outputs & LINE(0))
			probe_set(request->probe, values != 0);
		return 0;
	}
	for (uint32_t i = 0; i < request->count && !err; i++) {
		uint64_t line = LINE(request->offsets[i]);

		if (!((setting.inputs | setting.outputs) & LINE(i)))
			continue;
		chip->outputs = (chip->outputs & ~line) | (setting.outputs & LINE(i) ? line : 0);
		drive(chip, line, chip->outputs, values);
	}
	return err;
}

static int set_values(struct request *request, uint64_t places, uint64_t values)
{
	struct chip *chip = request->chip;
	uint64_t lines = by_offset(request, places);
	int err;

	if (request->probe >= 0) {
		probe_set(request->probe, values != 0);
		return 0;
	}
	err = lines & ~chip->outputs ? -EPERM : begin_call(chip);
	if (!err)
		drive(chip, lines, lines, by_offset(request, values));
	return err;
}

static int get_values(struct request *request, uint8_t values[MAX_LINES])
{
	struct chip *chip = request->chip;
	uint64_t lines;
	int err;

	if (request->probe >= 0) {
		values[0] = probe_get(request->probe);
		return 0;
	}
	err = begin_call(chip);
	lines = !err && chip->board ? board_sample(chip->board) >> chip->base : 0;
	for (uint32_t i = 0; i < request->count; i++)
		values[i] = lines >> request->offsets[i] & 1;
	return err;
}

static int request_ioctl(struct device *device, unsigned int code, void *argument)
{
	struct request *request = (struct request *)device;
	struct gpiohandle_config *config_v1 = argument;
	struct gpiohandle_data *data_v1 = argument;
	struct gpio_v2_line_values *data_v2 = argument;
	uint8_t values[MAX_LINES] = { 0 };
	int err;

	if (is_too_new(request->chip, code))
		return -EINVAL;
	switch (code) {
	case GPIOHANDLE_SET_CONFIG_IOCTL:
		return configure(request, setting_v1(config_v1->flags, config_v1->default_values,
						     request->count));
	case GPIO_V2_LINE_SET_CONFIG_IOCTL:
		return configure(request, setting_v2(argument));
	case GPIOHANDLE_SET_LINE_VALUES_IOCTL:
		return set_values(request, UINT64_MAX, pack(data_v1->values, request->count));
	case GPIO_V2_LINE_SET_VALUES_IOCTL:
		return set_values(request, data_v2->mask, data_v2->bits);
	case GPIOHANDLE_GET_LINE_VALUES_IOCTL:
		return get_values(request, data_v1->values);
	case GPIO_V2_LINE_GET_VALUES_IOCTL:
		err = get_values(request, values);
		data_v2->bits = pack(values, request->count) & data_v2->mask;
		return err;
	default:
		return -EINVAL;
	}
}

static void close_chip(struct device *device)
{
	struct chip *chip = (struct chip *)device;

	if (--chip->users > 0)
		return;
	if (chip->board)
		board_close(chip->board);
	free(chip);
}

static void close_request(struct device *device)
{
	struct request *request = (struct request *)device;

	request->chip->used &= ~by_offset(request, UINT64_MAX);
	if (request->probe >= 0)
		close(request->probe);
	close_chip(&request->chip->device);
	free(request);
}

static int claim(struct chip *chip, const uint32_t *offsets, uint32_t count, const char *consumer,
		 struct setting setting, int *fd)
{
	struct request wanted = { { request_ioctl, close_request }, chip, count, .probe = -1 };
	struct request *request;
	uint64_t used = chip->used;
	int err;

	if (count == 0 || count > MAX_LINES)
		return -EINVAL;
	for (uint32_t i = 0; i < count; i++) {
		if (offsets[i] >= chip->info.lines)
			return -EINVAL;
		if (used & LINE(offsets[i]))
			return -EBUSY;
		used |= LINE(offsets[i]);
		wanted.offsets[i] = offsets[i];
	}
	if (count == 1)
		wanted.probe = probe_open(chip->base + (int)offsets[0]);
	if (setting.edges && wanted.probe < 0)
		return -ENXIO; /* As for a line that has no interrupt. */
	err = configure(&wanted, setting);
	if (err < 0)
		return err;
	request = malloc(sizeof(*request));
	if (!request)
		return -ENOMEM;

	*request = wanted;
	for (uint32_t i = 0; i < count; i++)
		memcpy(chip->consumers[offsets[i]], consumer, GPIO_MAX_NAME_SIZE);
	chip->used = used;
	chip->users++;
	if (setting.edges)
		*fd = probe_watch(chip->base + (int)offsets[0], setting.edges, setting.pull_up,
				  setting.pull_down);
	else
		*fd = open("/dev/null", O_RDONLY | O_CLOEXEC);
	device_attach(*fd, &request->device);
	return 0;
}

/* Returns whether the line is in use, or a negative errno. */
static int describe_line(const struct chip *chip, uint32_t offset, char *name, char *consumer)
{
	if (offset >= chip->info.lines)
		return -EINVAL;
	snprintf(name, GPIO_MAX_NAME_SIZE, "%s%u", chip->prefix, offset);
	if (!(chip->used & LINE(offset)))
		return false;
	memcpy(consumer, chip->consumers[offset], GPIO_MAX_NAME_SIZE);
	return true;
}

static int chip_ioctl(struct device *device, unsigned int code, void *argument)
{
	struct chip *chip = (struct chip *)device;
	struct gpioline_info *line_v1 = argument;
	struct gpio_v2_line_info *line_v2 = argument;
	struct gpiohandle_request *v1 = argument;
	struct gpioevent_request *watch_v1 = argument;
	struct gpio_v2_line_request *v2 = argument;
	int used;

	if (is_too_new(chip, code))
		return -EINVAL;
	switch (code) {
	case GPIO_GET_CHIPINFO_IOCTL:
		*(struct gpiochip_info *)argument = chip->info;
		return 0;
	case GPIO_GET_LINEINFO_IOCTL:
		used = describe_line(chip, line_v1->line_offset, line_v1->name, line_v1->consumer);
		line_v1->flags = used > 0 ? GPIOLINE_FLAG_KERNEL : 0;
		return used < 0 ? used : 0;
	case GPIO_V2_GET_LINEINFO_IOCTL:
		used = describe_line(chip, line_v2->offset, line_v2->name, line_v2->consumer);
		line_v2->flags = used > 0 ? GPIO_V2_LINE_FLAG_USED : 0;
		return used < 0 ? used : 0;
	case GPIO_GET_LINEHANDLE_IOCTL:
		return claim(chip, v1->lineoffsets, v1->lines, v1->consumer_label,
			     setting_v1(v1->flags, v1->default_values, v1->lines), &v1->fd);
	case GPIO_GET_LINEEVENT_IOCTL:
		return claim(chip, &watch_v1->lineoffset, 1, watch_v1->consumer_label,
			     edges_v1(watch_v1), &watch_v1->fd);
	case GPIO_V2_GET_LINE_IOCTL:
		return claim(chip, v2->offsets, v2->num_lines, v2->consumer,
			     setting_v2(&v2->config), &v2->fd);
	default:
		return -EINVAL;
	}
}

struct device *gpiochip_new(const char *folder, const char *name, int fd)
{
	struct chip *chip = calloc(1, sizeof(*chip));
	char text[256] = "", consumer[GPIO_MAX_NAME_SIZE] = "";
	unsigned int busy = MAX_LINES;
	int wired = 0;

	if (!chip || pread(fd, text, sizeof(text) - 1, 0) < 0 ||
	    sscanf(text, "%31s %15s %u %d %u %31s", chip->info.label, chip->prefix,
		   &chip->info.lines, &wired, &busy, consumer) < 4 ||
	    chip->info.lines > MAX_LINES)
		abort();
	chip->device = (struct device){ chip_ioctl, close_chip };
	chip->users = 1;
	chip->board = wired ? board_open(folder) : NULL;
	chip->base = wired == 2 ? BOARD_SECOND_CHIP : 0;
	snprintf(chip->info.name, sizeof(chip->info.name), "%s", name);
	if (busy < MAX_LINES) {
		chip->used = LINE(busy);
		memcpy(chip->consumers[busy], consumer, sizeof(consumer));
	}
	return &chip->device;
}
