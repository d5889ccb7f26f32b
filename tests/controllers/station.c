#include "tests/controllers/station.h"

#include <check.h>
#include <stdlib.h>

#include "tests/controllers/sketch.h"

/* The linker sends the drivers' calls of bus_write() through here. */
int untapped_bus_write(struct bus *bus, const struct bus_op *ops,
		       size_t count) __asm__("__real_bus_write");
int tapped_bus_write(struct bus *bus, const struct bus_op *ops,
		     size_t count) __asm__("__wrap_bus_write");

static struct station *the_station(void)
{
	static struct station station;

	return &station;
}

int tapped_bus_write(struct bus *bus, const struct bus_op *ops, size_t count)
{
	struct station *station = the_station();
	int err = 0;

	while (count > 0 && err == 0) {
		size_t part = station->watcher ? 1 : count;

		if (station->mishap && station->ops_to_mishap == 0) {
			int (*mishap)(struct station *, const struct bus_op *) = station->mishap;

			station->mishap = NULL;
			err = mishap(station, ops);
			continue;
		}
		if (station->mishap && part > station->ops_to_mishap)
			part = station->ops_to_mishap;
		err = untapped_bus_write(bus, ops, part);
		station->ops += part;
		station->ops_to_mishap -= station->mishap ? part : 0;
		if (station->watcher)
			station->watcher(station);
		ops += part;
		count -= part;
	}
	return err;
}

static void configure(struct display_config *config, const struct setup *setup)
{
	struct reason reason;
	const char *setting;

	*config = (struct display_config){
		.wiring = {
			.backend = BACKEND_SIM,
			.bus = setup->bus,
			.read = setup->read,
			.byte_us = setup->byte_us,
			.command_us = setup->command_us,
		},
		.rom = setup->rom,
		.hardware_scroll = !setup->no_scroll,
		.tiles = !setup->no_tiles,
		.upside_down = setup->upside_down,
		.glyphs = sketch_font(&config->module),
	};
	ck_assert_msg(module_init_custom(&config->module, controller_at(setup->controller),
					 setup->width, setup->height,
					 setup->cell_width ? setup->cell_width : 8, &reason) == 0,
		      "%s", reason.text);
	if (setup->ram_kib)
		ck_assert_int_eq(module_set_ram(&config->module, setup->ram_kib, &reason), 0);
	ck_assert_msg(wiring_complete(&config->wiring, &config->module, &setting, &reason) == 0,
		      "%s", reason.text);
	/* Most modules have no reset pin, and it would do much of recovery's work. */
	config->wiring.wired &= ~(SIGNAL_BIT(SIGNAL_RESET) | setup->fewer_pins);
	config->wiring.wired |= setup->more_pins;
}

/* The bus reads the clock after every call on its port. */
static int64_t now_after_call_ns(struct clock *clock)
{
	return ((struct virtual_clock *)clock)->now_ns += the_station()->call_ns;
}

struct station *station_open(const struct setup *setup, uint32_t seed)
{
	struct station *station = the_station();

	*station = (struct station){ .module = &station->config.module };
	configure(&station->config, setup);
	virtual_clock_init(&station->clock);
	station->clock.clock.now_ns = now_after_call_ns;
	station->call_ns = setup->call_us * NS_PER_US;
	station->sim = sim_new(
		&(struct sim_config){
			.controller = setup->controller,
			.bus = setup->bus,
			.width = setup->width,
			.height = setup->height,
			.cell_width = station->module->cell_width,
			.ram_kib = station->module->ram_kib,
			.rom = setup->rom,
			.nibble_rule = setup->rule,
			.basic_set_drops_scroll = setup->drops_scroll,
			.lacks_power_on_reset = setup->needs_reset,
			.has_shifter = setup->more_pins & SIGNAL_BIT(SIGNAL_DIR),
			.seed = seed,
			.glyphs = station->config.glyphs,
		},
		0);
	ck_assert_ptr_nonnull(station->sim);
	frame_init(&station->frame, station->module);
	station_restart(station);
	return station;
}

void station_close(struct station *station)
{
	display_free(station->display);
	bus_close(station->bus);
	sim_free(station->sim);
}

void station_restart(struct station *station)
{
	struct reason reason;

	display_free(station->display);
	bus_close(station->bus);
	ck_assert_msg(bus_open_on_sim(&station->bus, station->module, &station->config.wiring,
				      station->sim, &station->clock.clock, &reason) == 0,
		      "%s", reason.text);
	station->display = display_new(&station->config, station->bus);
	ck_assert_ptr_nonnull(station->display);
}

struct sim_counts station_counts(struct station *station)
{
	struct sim_counts counts;

	sim_take_counts(station->sim, &counts);
	return counts;
}

void station_start(struct station *station)
{
	struct sim_counts counts;

	ck_assert_int_eq(display_show(station->display, &station->frame), 0);
	counts = station_counts(station);
	ck_assert_msg(counts.faults == counts.sequence_faults, "%s", counts.first_fault);
	station_check_glass(station);
}

struct sim_counts station_show(struct station *station)
{
	struct sim_counts counts;

	ck_assert_int_eq(display_show(station->display, &station->frame), 0);
	counts = station_counts(station);
	ck_assert_msg(counts.faults == 0, "%s", counts.first_fault);
	ck_assert(station->config.wiring.read || counts.reads == 0);
	station_check_glass(station);
	return counts;
}

int station_heal(struct station *station)
{
	int more;

	display_heal_begin(station->display);
	do
		more = display_heal_step(station->display);
	while (more > 0);
	return more;
}

/* Looks at the emulator itself, and turns it by a way of its own. */
static bool find_wrong_dot(struct station *station, int *x, int *y)
{
	int width = station->module->width, height = station->module->height;
	bool turned = station->config.upside_down;
	struct sim_glass glass;
	struct bitmap wanted;

	sim_look(station->sim, station->frame.blink_hidden, &glass);
	frame_render(&station->frame, station->module, &wanted);
	if (!turned && bitmap_equal(&glass.dots, &wanted))
		return false;
	for (*y = 0; *y < height; ++*y)
		for (*x = 0; *x < width; ++*x)
			if (bitmap_get(&wanted, *x, *y) !=
			    bitmap_get(&glass.dots, turned ? width - 1 - *x : *x,
				       turned ? height - 1 - *y : *y))
				return true;
	return false;
}

bool station_shows_frame(struct station *station)
{
	int x, y;

	return !find_wrong_dot(station, &x, &y);
}

void station_check_glass(struct station *station)
{
	int x, y;

	if (find_wrong_dot(station, &x, &y))
		ck_abort_msg("the dot at %d,%d is wrong after %zu operations", x, y, station->ops);
}

uint32_t station_rom_character(struct station *station, int row, int col)
{
	struct sim_glass glass;

	sim_look(station->sim, false, &glass);
	return glass.rom[row][col];
}

int station_cost(const struct station *station, struct sim_counts counts)
{
	const struct wiring *wiring = &station->config.wiring;
	int weight = wiring->read ? 1 : wiring->command_us / wiring->byte_us;

	return (int)(counts.writes + counts.commands * (weight - 1));
}
