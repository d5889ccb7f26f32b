/*
 * A module on a bus, with the shadow of its RAM: frames go in, the fewest writes come out.
 * Calls block for as long as the bus takes. One thread at a time may use it.
 */
#pragma once

#include "backends/bus/bus.h"
#include "backends/frame.h"

struct display_config {
	struct module module;
	struct wiring wiring; /* Completed. */
	enum wide_rom rom;
	bool hardware_scroll, tiles;
	bool upside_down;
	struct glyph_source glyphs; /* ROM look-alikes, for the emulator and for read-back. */
};

struct display;

/* Sends nothing yet. The bus must outlive the display. NULL if out of memory. */
struct display *display_new(const struct display_config *config, struct bus *bus);
void display_free(struct display *display);

/*
 * Puts the frame on the glass. The first call, and the first after any failure, brings the bus
 * and the controller up from an unknown state. Returns 0 or a negative errno, as do those below.
 */
int display_show(struct display *display, const struct frame *frame);

/* Makes the next frame start the controller afresh, which pulses reset if that is wired. */
void display_restart(struct display *display);

/*
 * A healing pass sends again all that the controller should know, without disturbing the glass.
 * Each step takes less than a full frame does, and frames may be shown between steps. A step
 * returns 1 while there is more to do.
 */
void display_heal_begin(struct display *display);
int display_heal_step(struct display *display);

/*
 * The picture as the viewer sees it: the emulator's glass, or what RAM read back from the
 * controller makes. -ENOTSUP on real pins that may not be read.
 */
int display_read_glass(struct display *display, struct bitmap *picture);

/* The picture that RAM read back makes, on the emulator too. -ENOTSUP without reads. */
int display_read_ram(struct display *display, struct bitmap *picture);

/* The writes that sending every dot of one frame takes: the yardstick for writes saved. */
unsigned int display_repaint_writes(const struct display *display);
