/* A display on the emulator, with a tap on the bus between them. */
#pragma once

#include "backends/display.h"
#include "backends/sim/sim.h"

struct setup {
	enum controller_id controller;
	int width, height, cell_width; /* A cell_width of 0 is 8. */
	int ram_kib;		       /* 0 is the least that holds the glass. */
	enum bus_kind bus;
	bool read, no_scroll, no_tiles, upside_down;
	int byte_us, command_us; /* 0 is the safe figure. */
	int call_us;		 /* What a GPIO call takes. */
	enum wide_rom rom;
	enum sim_nibble_rule rule;
	bool drops_scroll, needs_reset; /* As a real chip may. */
	uint32_t more_pins, fewer_pins; /* Than the emulator's usual ones. */
};

#define ST7920(w, h) .controller = CONTROLLER_ST7920, .width = (w), .height = (h)
#define T6963C(w, h) .controller = CONTROLLER_T6963C, .width = (w), .height = (h)

struct station {
	struct display_config config;
	const struct module *module;
	struct virtual_clock clock;
	int64_t call_ns;
	struct sim *sim;
	struct bus *bus;
	struct display *display;
	struct frame frame; /* What the test draws on. */

	/* If set, this is called after each operation on the bus. */
	void (*watcher)(struct station *station);
	void *context;
	/* If set, this is called once, after that many more operations. It may return an error. */
	int (*mishap)(struct station *station, const struct bus_op *next);
	size_t ops_to_mishap;
	size_t ops;
};

/* The module has just been powered up, with random RAM. Only one may be open at a time. */
struct station *station_open(const struct setup *setup, uint32_t seed);
void station_close(struct station *station);

/* Replaces the bus and the display, as a new process would. The module is left as it is. */
void station_restart(struct station *station);

/* Shows the frame for the first time, when recovery may break sequence rules and no others. */
void station_start(struct station *station);

/* Shows the frame, and fails the test on any fault or any wrong dot. */
struct sim_counts station_show(struct station *station);

/* Runs a whole healing pass. Returns 0 or a negative errno. */
int station_heal(struct station *station);

bool station_shows_frame(struct station *station);
void station_check_glass(struct station *station);
struct sim_counts station_counts(struct station *station);

/* The character that the controller's ROM draws in a cell, or 0. */
uint32_t station_rom_character(struct station *station, int row, int col);

/* In data bytes: a command that is waited out weighs as many as it takes the time of. */
int station_cost(const struct station *station, struct sim_counts counts);
