/* A port on real pins: a GPIO request for each bank and chip, and spidev. */
#include <assert.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "backends/bus/spidev.h"
#include "backends/gpio/find.h"

struct group {
	enum bank bank;
	struct gpio_request *request;
	uint8_t signals[GPIO_REQUEST_MAX_LINES];
	size_t count;
};

struct board_port {
	struct port port;
	struct group groups[SIGNAL_COUNT]; /* In the order of their banks. */
	size_t group_count;
	uint32_t inverted;
	int spi_fd;
};

/* Only the steady bank can have a second group. */
static const struct group *first_group(const struct board_port *port, enum bank bank)
{
	const struct group *group = port->groups;

	while (group->bank != bank)
		group++;
	assert(group < port->groups + port->group_count);
	return group;
}

static int release_bank(struct port *base, enum bank bank)
{
	assert(bank != BANK_STEADY);
	return gpio_request_input(first_group((struct board_port *)base, bank)->request);
}

static int write_bank(const struct board_port *port, enum bank bank, uint32_t levels,
		      int (*write_values)(struct gpio_request *request, const int *values))
{
	const struct group *group = first_group(port, bank),
			   *end = port->groups + port->group_count;
	int values[GPIO_REQUEST_MAX_LINES];
	int err = 0;

	for (; group < end && group->bank == bank && err == 0; group++) {
		for (size_t i = 0; i < group->count; i++)
			values[i] = (levels ^ port->inverted) >> group->signals[i] & 1;
		err = write_values(group->request, values);
	}
	return err;
}

static int drive_bank(struct port *base, enum bank bank, uint32_t levels)
{
	return write_bank((struct board_port *)base, bank, levels, gpio_request_output);
}

static int set_bank(struct port *base, enum bank bank, uint32_t levels)
{
	return write_bank((struct board_port *)base, bank, levels, gpio_request_set);
}

static int sample_data(struct port *base, uint8_t *data)
{
	struct board_port *port = (struct board_port *)base;
	const struct group *group = first_group(port, BANK_DATA);
	int values[GPIO_REQUEST_MAX_LINES];
	int err = gpio_request_get(group->request, values);

	if (err < 0)
		return err;
	*data = 0;
	for (size_t i = 0; i < group->count; i++) {
		uint32_t bit = SIGNAL_BIT(group->signals[i]);

		*data |= ((values[i] ? bit : 0) ^ port->inverted) & bit;
	}
	return 0;
}

static int send_message(struct port *base, const struct spi_message *message)
{
	return spidev_send(((struct board_port *)base)->spi_fd, message);
}

static void close_port(struct port *base)
{
	struct board_port *port = (struct board_port *)base;

	for (size_t i = 0; i < port->group_count; i++)
		gpio_request_free(port->groups[i].request);
	if (port->spi_fd >= 0)
		close(port->spi_fd);
	free(port);
}

/* The wired signals, and the line of each. */
struct pinout {
	uint8_t signals[SIGNAL_COUNT];
	struct gpio_line lines[SIGNAL_COUNT];
	size_t count;
};

static int find_pinout(struct pinout *pinout, const struct wiring *wiring, struct reason *reason)
{
	pinout->count = 0;
	for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
		if (!(wiring->wired & SIGNAL_BIT(signal)))
			continue;
		pinout->signals[pinout->count] = signal;
		pinout->lines[pinout->count++] = (struct gpio_line){
			.pin = wiring_pin_name(signal),
			.given = wiring->lines[signal],
		};
	}
	return gpio_find_lines(wiring->chip, pinout->lines, pinout->count, reason);
}

/* Nothing orders the writes to two chips, and a cycle depends on the order of its edges. */
static int check_bus_has_one_chip(const struct pinout *pinout, struct reason *reason)
{
	const struct gpio_line *first = NULL;

	for (size_t i = 0; i < pinout->count; i++) {
		const struct gpio_line *line = &pinout->lines[i];

		if (bank_signals(BANK_STEADY) & SIGNAL_BIT(pinout->signals[i]))
			continue;
		if (first && !gpio_share_chip(first, line))
			return reason_set(reason, -EINVAL,
					  "pin %s is on %s (%s) and pin %s on %s (%s); a bus's own "
					  "lines must share a chip",
					  first->pin, first->chip.name, first->chip.label,
					  line->pin, line->chip.name, line->chip.label);
		if (!first)
			first = line;
	}
	return 0;
}

/* Makes a group of those signals that are on the chip of this line, and takes them from the set. */
static int add_group(struct board_port *port, enum bank bank, const struct pinout *pinout,
		     const struct gpio_line *line, uint32_t *signals)
{
	struct group *group = &port->groups[port->group_count++];
	unsigned int offsets[GPIO_REQUEST_MAX_LINES];

	group->bank = bank;
	for (size_t i = 0; i < pinout->count; i++) {
		uint32_t bit = SIGNAL_BIT(pinout->signals[i]);

		if (*signals & bit && gpio_share_chip(line, &pinout->lines[i])) {
			offsets[group->count] = pinout->lines[i].offset;
			group->signals[group->count++] = pinout->signals[i];
			*signals &= ~bit;
		}
	}
	return gpio_request_new(&group->request, line->path, offsets, group->count);
}

static int gather_bank(struct board_port *port, enum bank bank, const struct pinout *pinout,
		       struct reason *reason)
{
	uint32_t left = bank_signals(bank);

	for (size_t i = 0; i < pinout->count; i++) {
		const struct gpio_line *line = &pinout->lines[i];
		int err;

		if (!(left & SIGNAL_BIT(pinout->signals[i])))
			continue;
		err = add_group(port, bank, pinout, line, &left);
		if (err < 0)
			return reason_set(reason, err, "cannot open %s: %s", line->path,
					  strerror(-err));
	}
	return 0;
}

static int open_devices(struct board_port *port, const struct wiring *wiring, struct reason *reason)
{
	struct pinout pinout;
	int err;

	if (wiring->bus == BUS_SPI) {
		port->spi_fd = spidev_open(wiring->spi_device, reason);
		if (port->spi_fd < 0)
			return port->spi_fd;
	}
	err = find_pinout(&pinout, wiring, reason);
	if (err == 0)
		err = check_bus_has_one_chip(&pinout, reason);
	for (enum bank bank = 0; bank < BANK_COUNT && err == 0; bank++)
		err = gather_bank(port, bank, &pinout, reason);
	return err;
}

int board_port_open(struct port **port, const struct wiring *wiring, struct reason *reason)
{
	struct board_port *opened = malloc(sizeof(*opened));
	int err;

	if (!opened)
		return reason_set(reason, -ENOMEM, "out of memory");
	*opened = (struct board_port){
		.port = {
			.release = release_bank,
			.drive = drive_bank,
			.set = set_bank,
			.sample = sample_data,
			.send = send_message,
			.close = close_port,
		},
		.inverted = wiring->inverted,
		.spi_fd = -1,
	};
	err = open_devices(opened, wiring, reason);
	if (err < 0) {
		close_port(&opened->port);
		return err;
	}
	*port = &opened->port;
	return 0;
}
