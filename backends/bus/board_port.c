/* A port on real pins: a GPIO request for each bank, and spidev. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "backends/bus/spidev.h"
#include "backends/gpio/find.h"

struct bank_lines {
	struct gpio_request *request; /* NULL if none of its signals is wired. */
	uint8_t signals[GPIO_REQUEST_MAX_LINES];
	size_t count;
};

struct board_port {
	struct port port;
	struct bank_lines banks[BANK_COUNT];
	uint32_t inverted;
	int spi_fd;
};

static void to_values(const struct board_port *port, enum bank bank, uint32_t levels, int *values)
{
	const struct bank_lines *lines = &port->banks[bank];

	for (size_t i = 0; i < lines->count; i++)
		values[i] = (levels ^ port->inverted) >> lines->signals[i] & 1;
}

static int release_bank(struct port *base, enum bank bank)
{
	return gpio_request_input(((struct board_port *)base)->banks[bank].request);
}

static int drive_bank(struct port *base, enum bank bank, uint32_t levels)
{
	struct board_port *port = (struct board_port *)base;
	int values[GPIO_REQUEST_MAX_LINES];

	to_values(port, bank, levels, values);
	return gpio_request_output(port->banks[bank].request, values);
}

static int set_bank(struct port *base, enum bank bank, uint32_t levels)
{
	struct board_port *port = (struct board_port *)base;
	int values[GPIO_REQUEST_MAX_LINES];

	to_values(port, bank, levels, values);
	return gpio_request_set(port->banks[bank].request, values);
}

static int sample_data(struct port *base, uint8_t *data)
{
	struct board_port *port = (struct board_port *)base;
	const struct bank_lines *lines = &port->banks[BANK_DATA];
	int values[GPIO_REQUEST_MAX_LINES];
	int err = gpio_request_get(lines->request, values);

	if (err < 0)
		return err;
	*data = 0;
	for (size_t i = 0; i < lines->count; i++) {
		uint32_t bit = SIGNAL_BIT(lines->signals[i]);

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

	for (enum bank bank = 0; bank < BANK_COUNT; bank++)
		gpio_request_free(port->banks[bank].request);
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

static int gather_bank(struct board_port *port, enum bank bank, const struct pinout *pinout,
		       struct reason *reason)
{
	struct bank_lines *lines = &port->banks[bank];
	const char *path = pinout->lines[0].path;
	unsigned int offsets[GPIO_REQUEST_MAX_LINES];
	int err;

	for (size_t i = 0; i < pinout->count; i++) {
		if (bank_signals(bank) & SIGNAL_BIT(pinout->signals[i])) {
			offsets[lines->count] = pinout->lines[i].offset;
			lines->signals[lines->count++] = pinout->signals[i];
		}
	}
	err = lines->count ? gpio_request_new(&lines->request, path, offsets, lines->count) : 0;
	return err < 0 ? reason_set(reason, err, "cannot open %s: %s", path, strerror(-err)) : 0;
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
