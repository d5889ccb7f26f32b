#include "backends/bus/bus.h"

#include <assert.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "backends/bus/link.h"
#include "backends/gpio/gpio.h"
#include "backends/sim/sim.h"

#define STEADY_SETTLE_NS 1000

struct bus {
	struct link link;
	struct sim *sim;
	bool owns_sim;
	/* One of these is the link's, unless the caller brought a clock. */
	struct real_clock real_clock;
	struct virtual_clock virtual_clock;
};

static int out_of_memory(struct reason *reason)
{
	return reason_set(reason, -ENOMEM, "out of memory");
}

static void free_bus(struct bus *bus)
{
	struct port *port = bus->link.lines.port;

	if (port)
		port->close(port);
	if (bus->owns_sim)
		sim_free(bus->sim);
	free(bus);
}

/* Takes the port, whatever happens. */
static int claim(struct bus *bus, const struct module *module, const struct wiring *wiring,
		 struct port *port, struct clock *clock, struct reason *reason)
{
	struct link *link = &bus->link;
	int err;

	assert(wiring->byte_us > 0 && wiring->command_us > 0); /* It has been completed. */
	link->signalling = &module->controller->signalling;
	link->kind = wiring->bus;
	link->may_read = wiring->read;
	link->byte_us = wiring->byte_us;
	lines_init(&link->lines, port, clock, wiring->wired);
	link->lines.rests_reading = wiring->untested;
	if (module->cell_width == 6)
		link->lines.levels = SIGNAL_BIT(SIGNAL_FS);

	err = lines_rest(&link->lines);
	if (err == -ENOSYS)
		return bus_explain(err, reason);
	if (err < 0)
		return reason_set(reason, err,
				  "cannot claim the GPIO lines: %s; check with gpioinfo that they "
				  "are unused, and that no overlay gives them another function",
				  strerror(-err));
	return 0;
}

static int claim_sim(struct bus *bus, const struct module *module, const struct wiring *wiring,
		     struct clock *clock, struct reason *reason)
{
	struct port *port = bus->sim ? sim_port_new(wiring, bus->sim, clock) : NULL;

	return port ? claim(bus, module, wiring, port, clock, reason) : out_of_memory(reason);
}

static int claim_board(struct bus *bus, const struct module *module, const struct wiring *wiring,
		       struct reason *reason)
{
	struct port *port;
	int err = board_port_open(&port, wiring, reason);

	if (err < 0)
		return err;
	real_clock_init(&bus->real_clock);
	return claim(bus, module, wiring, port, &bus->real_clock.clock, reason);
}

static struct sim *new_sim(const struct module *module, const struct wiring *wiring,
			   enum wide_rom rom, struct glyph_source glyphs)
{
	struct sim_config config = {
		.controller = module->controller->id,
		.bus = wiring->bus,
		.width = module->width,
		.height = module->height,
		.cell_width = module->cell_width,
		.ram_kib = module->ram_kib,
		.rom = rom,
		.has_shifter = wiring->wired & SIGNAL_BIT(SIGNAL_DIR),
		.seed = 1,
		.glyphs = glyphs,
	};

	return sim_new(&config, 0);
}

static int hand_over(struct bus **out, struct bus *bus, int err)
{
	if (err < 0)
		free_bus(bus);
	else
		*out = bus;
	return err;
}

int bus_open(struct bus **bus, const struct module *module, const struct wiring *wiring,
	     enum wide_rom rom, struct glyph_source glyphs, struct reason *reason)
{
	struct bus *opened = calloc(1, sizeof(*opened));
	int err;

	if (!opened)
		return out_of_memory(reason);
	if (wiring->backend == BACKEND_SIM) {
		virtual_clock_init(&opened->virtual_clock);
		opened->sim = new_sim(module, wiring, rom, glyphs);
		opened->owns_sim = opened->sim;
		err = claim_sim(opened, module, wiring, &opened->virtual_clock.clock, reason);
	} else {
		err = claim_board(opened, module, wiring, reason);
	}
	return hand_over(bus, opened, err);
}

int bus_open_on_sim(struct bus **bus, const struct module *module, const struct wiring *wiring,
		    struct sim *sim, struct clock *clock, struct reason *reason)
{
	struct bus *opened = calloc(1, sizeof(*opened));

	if (!opened)
		return out_of_memory(reason);
	opened->sim = sim;
	return hand_over(bus, opened, claim_sim(opened, module, wiring, clock, reason));
}

void bus_close(struct bus *bus)
{
	if (!bus)
		return;
	/* If this fails there is nothing more to try. */
	lines_rest(&bus->link.lines);
	free_bus(bus);
}

int bus_explain(int err, struct reason *reason)
{
	switch (-err) {
	case ETIMEDOUT:
		return reason_set(reason, err,
				  "the controller stays busy; check the module's power, the data "
				  "lines and the pins rw or rd and dir");
	case ENODEV:
		return reason_set(reason, err, "the GPIO chip or SPI device has gone");
	case ENOSYS:
		return reason_set(
			reason, err,
			"the kernel refuses to set a GPIO line's direction; this libgpiod "
			"needs %s",
			gpio_kernel_needs);
	default:
		return reason_set(reason, err, "bus error: %s", strerror(-err));
	}
}

int bus_write(struct bus *bus, const struct bus_op *ops, size_t count)
{
	if (count == 0)
		return bus->link.lines.err;
	if (bus->link.kind == BUS_SERIAL || bus->link.kind == BUS_SPI)
		return serial_write(&bus->link, ops, count);
	return parallel_write(&bus->link, ops, count);
}

int bus_read_data(struct bus *bus, uint8_t ready, uint8_t *bytes, size_t count)
{
	return bus->link.may_read ? parallel_read_data(&bus->link, ready, bytes, count) : -ENOTSUP;
}

int bus_read_status(struct bus *bus, uint8_t *status)
{
	return bus->link.may_read ? parallel_read_status(&bus->link, status) : -ENOTSUP;
}

int bus_listen(struct bus *bus, struct bus_cycle cycle, int samples, struct bus_levels *levels)
{
	return bus->link.may_read ? parallel_listen(&bus->link, cycle, samples, levels) : -ENOTSUP;
}

int bus_raise(struct bus *bus, enum signal signal)
{
	struct lines *lines = &bus->link.lines;
	uint32_t line = SIGNAL_BIT(signal);

	assert(line & (SIGNALS_DATA | PIN(RS) | PIN(CD)) && !lines->reading);
	lines_set(lines, line & SIGNALS_DATA ? BANK_DATA : BANK_SELECTS, line, line,
		  STEADY_SETTLE_NS);
	return lines->err;
}

int bus_set_level(struct bus *bus, enum signal signal, bool high)
{
	struct lines *lines = &bus->link.lines;

	lines_set(lines, BANK_STEADY, SIGNAL_BIT(signal), high ? ~0U : 0, STEADY_SETTLE_NS);
	return lines->err;
}

int bus_recover(struct bus *bus)
{
	bus->link.framed = false;
	return lines_rest(&bus->link.lines);
}

void bus_set_heartbeat(struct bus *bus, struct heartbeat heartbeat)
{
	bus->link.lines.heartbeat = heartbeat;
}

void bus_pause(struct bus *bus, int64_t ns)
{
	struct lines *lines = &bus->link.lines;

	lines->clock->wait_until(lines->clock, lines_now_ns(lines) + ns);
}

int64_t bus_now_ns(const struct bus *bus)
{
	return lines_now_ns(&bus->link.lines);
}

uint64_t bus_writes(const struct bus *bus)
{
	return bus->link.writes;
}

struct sim *bus_sim(struct bus *bus)
{
	return bus->sim;
}
