#include "backends/display.h"

#include <errno.h>
#include <stdlib.h>

#include "backends/driver.h"
#include "backends/rotate.h"
#include "backends/sim/sim.h"

/* Covers a module's power-up, and whatever a predecessor left it doing. */
#define SETTLE_NS (50 * NS_PER_MS)
#define NOT_HEALING (-1)

struct display {
	struct display_config config;
	const struct driver *driver;
	void *state;
	struct channel channel;
	bool started; /* The driver's shadow is the truth about the controller. */
	int heal_step;
	struct frame frame; /* The latest, the way up that the controller has it. */
	struct bus_op ops[PLAN_MAX_OPS];
};

struct display *display_new(const struct display_config *config, struct bus *bus)
{
	struct display *display = calloc(1, sizeof(*display));

	if (!display)
		return NULL;
	display->config = *config;
	display->driver = config->module.controller->driver;
	display->channel = (struct channel){ &display->config, bus,
					     plan_start(&config->wiring, display->ops) };
	display->heal_step = NOT_HEALING;
	frame_init(&display->frame, &config->module);
	display->state = display->driver->create(&display->channel);
	if (!display->state) {
		free(display);
		return NULL;
	}
	return display;
}

void display_free(struct display *display)
{
	if (!display)
		return;
	display->driver->destroy(display->state);
	free(display);
}

/* Any part of a failed transfer may have arrived, so the shadow is void. */
static int note_result(struct display *display, int result)
{
	if (result < 0)
		display->started = false;
	return result;
}

static int start(struct display *display)
{
	int err = bus_recover(display->channel.bus);

	if (err < 0)
		return err;
	bus_pause(display->channel.bus, SETTLE_NS);
	err = channel_reset(&display->channel);
	if (err < 0)
		return err;
	display->heal_step = NOT_HEALING; /* Starting does all that a pass would. */
	return display->driver->start(display->state);
}

static int show_latest(struct display *display, bool set_backlight)
{
	int err = 0;

	if (!display->started) {
		err = start(display);
		display->started = true;
		set_backlight = true;
	}
	if (err == 0)
		err = display->driver->show(display->state, &display->frame);
	if (err == 0 && set_backlight)
		err = bus_set_level(display->channel.bus, SIGNAL_BACKLIGHT,
				    display->frame.appearance.backlight);
	return note_result(display, err);
}

int display_show(struct display *display, const struct frame *frame)
{
	bool set_backlight = frame->appearance.backlight != display->frame.appearance.backlight;

	if (display->config.upside_down)
		rotate_frame(frame, &display->config.module, &display->frame);
	else
		display->frame = *frame;
	return show_latest(display, set_backlight);
}

void display_restart(struct display *display)
{
	display->started = false;
}

void display_heal_begin(struct display *display)
{
	display->heal_step = 0;
}

int display_heal_step(struct display *display)
{
	int more;

	if (!display->started)
		return show_latest(display, true);
	if (display->heal_step == NOT_HEALING)
		return 0;
	more = display->driver->heal(display->state, display->heal_step);
	display->heal_step = more > 0 ? display->heal_step + 1 : NOT_HEALING;
	return note_result(display, more);
}

static void face_viewer(const struct display *display, const struct bitmap *glass,
			struct bitmap *picture)
{
	if (display->config.upside_down)
		rotate_bitmap(glass, picture);
	else
		*picture = *glass;
}

int display_read_ram(struct display *display, struct bitmap *picture)
{
	struct bitmap glass;
	int err;

	if (!display->config.wiring.read)
		return -ENOTSUP;
	err = display->started ? 0 : show_latest(display, true);
	if (err == 0)
		err = display->driver->read(display->state, display->frame.blink_hidden, &glass);
	if (err == 0)
		face_viewer(display, &glass, picture);
	return note_result(display, err);
}

int display_read_glass(struct display *display, struct bitmap *picture)
{
	struct sim *sim = bus_sim(display->channel.bus);
	struct sim_glass glass;

	if (!sim)
		return display_read_ram(display, picture);
	sim_look(sim, display->frame.blink_hidden, &glass);
	face_viewer(display, &glass.dots, picture);
	return 0;
}

unsigned int display_repaint_writes(const struct display *display)
{
	return display->driver->repaint_writes(&display->config.module);
}
