#include "tests/diagnose/case.h"

#include <check.h>

struct stand {
	struct virtual_clock clock;
	struct sim *sim;
	struct bus *bus;
};

struct test_case case_new(const struct controller *controller, enum bus_kind bus,
			  uint32_t more_pins)
{
	struct test_case test = { .config.wiring = { .bus = bus, .read = true } };
	struct module *module = &test.config.module;
	struct wiring *wiring = &test.config.wiring;
	int height = controller->waits_height ? controller->waits_height : 32;
	struct reason reason;
	const char *setting;

	ck_assert_int_eq(module_init_custom(module, controller, 16, height, 8, &reason), 0);
	ck_assert_int_eq(wiring_complete(wiring, module, &setting, &reason), 0);
	wiring->wired = (wiring->wired & ~(PIN(RESET) | PIN(BACKLIGHT))) | more_pins;
	test.sim = (struct sim_config){
		.controller = controller->id,
		.bus = bus,
		.width = module->width,
		.height = module->height,
		.cell_width = module->cell_width,
		.has_shifter = more_pins & PIN(DIR),
		.seed = 1,
	};
	return test;
}

static void set_up(struct stand *stand, const struct test_case *test, const struct wiring *wiring)
{
	struct reason reason;

	virtual_clock_init(&stand->clock);
	stand->sim = sim_new(&test->sim, 0);
	ck_assert_ptr_nonnull(stand->sim);
	if (test->scrambled)
		sim_scramble(stand->sim, test->sim.seed);
	ck_assert_int_eq(bus_open_on_sim(&stand->bus, &test->config.module, wiring, stand->sim,
					 &stand->clock.clock, &reason),
			 0);
}

void case_diagnose(const struct test_case *test, struct case_result *result)
{
	struct display_config config = test->config;
	struct stand stand;

	config.wiring.untested = true;
	set_up(&stand, test, &config.wiring);
	/* A shifter rests towards the module, so those two may have met before the host came. */
	if (test->sim.has_shifter)
		sim_take_counts(stand.sim, &result->counts);
	ck_assert_int_eq(diagnose_module(&config, stand.bus, &result->diagnosis), 0);
	result->writes = bus_writes(stand.bus);
	bus_close(stand.bus);
	result->took_ns = stand.clock.now_ns;
	sim_take_counts(stand.sim, &result->counts);
	sim_free(stand.sim);
}

bool case_shows_picture(const struct test_case *test)
{
	const struct module *module = &test->config.module;
	struct display *display;
	struct bitmap glass;
	struct stand stand;
	struct frame frame;
	bool shown;

	frame_init(&frame, module);
	for (int y = 0; y < module->height; y++)
		for (int x = 0; x < module->width; x++)
			bitmap_set(&frame.graphics, x, y, (y * 37 + x / 8 * 101) >> x % 8 & 1);
	set_up(&stand, test, &test->config.wiring);
	display = display_new(&test->config, stand.bus);
	ck_assert_ptr_nonnull(display);
	shown = display_show(display, &frame) == 0 && display_read_glass(display, &glass) == 0 &&
		bitmap_equal(&glass, &frame.graphics);
	display_free(display);
	bus_close(stand.bus);
	sim_free(stand.sim);
	return shown;
}
