/* What the rest of the program may know about a controller. Each folder describes its own. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "backends/signals.h"
#include "common/reason.h"

enum controller_id { CONTROLLER_ST7920, CONTROLLER_T6963C };

/* A way to connect a controller, as sets of signals. */
struct scheme {
	const char *name;
	enum bus_kind bus;
	uint32_t required, optional;
	uint32_t for_reading; /* 0 if it cannot read. */
};

/* The cycles of its parallel bus. */
struct signalling {
	uint32_t selects;		/* The lines that say what a cycle is for... */
	uint32_t for_command, for_data; /* ...and which of them are high. */
	uint32_t for_reading;
	uint32_t write_strobe, read_strobe; /* The lines that make a cycle... */
	uint32_t idle;			    /* ...and which of them are high outside one. */
	int64_t cycle_ns;		    /* From the start of one strobe to the next. */
	uint8_t busy_when_set;		    /* Other status bits mean ready when they are set. */
	bool is_busy_evenly; /* Nearly every write keeps it busy for as long as the last did. */
};

/* How long the slowest chip may be busy after a write. */
struct waits {
	int byte_us, command_us;
};

struct module;

struct controller {
	enum controller_id id;
	const char *name;
	const struct driver *driver;
	const struct sim_chip *emulator;
	const struct diagnostics *diagnostics;

	const struct scheme *schemes;
	size_t scheme_count;
	struct signalling signalling;
	struct waits waits;
	int waits_height; /* If its clock follows the glass, the height that they hold for. */
	bool needs_reset; /* After power-on. */

	int cell_height;
	bool has_narrow_cells; /* Cells may be 6 dots wide as well as 8. */
	bool can_mix;	       /* The layers combine by OR and AND as well as by XOR. */
	int cursor_cells;      /* The cursor covers an aligned group of this many cells. */
	int cursor_max_height;
	/* Returns 0, or -EINVAL if the driver cannot address such a glass. */
	int (*check_size)(int width, int height, int cell_width, struct reason *reason);
	/* The least RAM that holds the glass. NULL if the RAM is inside the chip. */
	int (*least_ram_kib)(const struct module *module);
};

extern const struct controller st7920_controller, t6963c_controller;

/* Returns NULL past the last one. */
const struct controller *controller_at(unsigned int index);

/* Ignores case. Returns NULL if there is no such controller. */
const struct controller *controller_find(const char *name);
