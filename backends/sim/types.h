/* What describes an emulated module, and what it reports. Plain values. */
#pragma once

#include "backends/frame.h"
#include "backends/signals.h"

/* What a 4-bit ST7920 does about the strobe that switches its bus width; no source settles it. */
enum sim_nibble_rule {
	SIM_NIBBLE_LOST_TO_BUSY, /* The second nibble of the pair is lost while the chip is busy. */
	SIM_NIBBLE_FREE_RUNNING, /* The phase flips on every strobe, even in 8-bit mode. */
	SIM_NIBBLE_LOW_FOLLOWS,	 /* A low nibble is expected straight after the switch. */
};

/* What lies past the end of a T6963C's RAM; it differs from board to board. */
enum sim_past_ram {
	SIM_PAST_RAM_REPEATS, /* The same RAM again. */
	SIM_PAST_RAM_EMPTY,   /* Nothing: writes are lost, and reads give FF. */
};

/* What an input reads when nothing drives it or pulls it up. */
enum sim_floating { SIM_FLOATS_NOISE, SIM_FLOATS_LOW, SIM_FLOATS_HIGH };

enum sim_wiring_fault_kind {
	SIM_WIRING_SOUND,
	SIM_LINE_OPEN,
	SIM_LINE_STUCK, /* Also a pin that the host does not have, tied to the wrong level. */
	SIM_LINES_SHORTED,
	SIM_LINES_SWAPPED,
	SIM_NO_MODULE,
};

/* One mistake in the wires. It lies on the module's side of a level shifter. */
struct sim_wiring_fault {
	enum sim_wiring_fault_kind kind;
	enum signal line, other; /* The other is for a short or a swap. */
	bool high;		 /* The level of a stuck line, or the one that wins a short. */
};

struct sim_config {
	enum controller_id controller;
	enum bus_kind bus;
	int width, height;
	int cell_width; /* The level that FS is tied to when the host does not drive it. */
	enum wide_rom rom;
	enum sim_nibble_rule nibble_rule;
	bool basic_set_drops_scroll; /* An ST7920's offset returns to 0 with RE = 0. */
	int ram_kib;		     /* A T6963C's: a power of two up to 64. 0 is 8. */
	enum sim_past_ram past_ram;
	bool lacks_power_on_reset; /* A T6963C does not run until /RESET has been pulsed. */
	int slower_percent;	   /* Added to every busy time. */
	enum sim_floating floating;
	struct sim_wiring_fault wiring_fault;
	bool has_shifter;	    /* The data lines pass a transceiver that SIGNAL_DIR turns. */
	uint32_t seed;		    /* Of the random RAM and registers. */
	struct glyph_source glyphs; /* The look of ROM characters; without one they are blank. */
};

struct sim_counts {
	uint64_t writes;   /* Bytes taken, commands included. */
	uint64_t commands; /* Instructions or commands taken. */
	uint64_t reads;
	uint64_t faults;	  /* Of every kind. */
	uint64_t sequence_faults; /* Those among them that recovery may cause on purpose. */
	/* These two are among the faults too. Each counts the times that a clash began. */
	uint64_t contentions; /* Data outputs, of the host or the shifter, met other outputs. */
	uint64_t crossed_contentions; /* The module's data met a miswired control line. */
	char first_fault[160];
};

struct sim_glass {
	struct bitmap dots;
	/* The character that the ROM draws in each cell, or 0. A wide one is in both cells. */
	uint32_t rom[FRAME_MAX_ROWS][FRAME_MAX_COLS];
	bool backlight;
};
