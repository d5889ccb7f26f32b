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

struct sim_config {
	enum controller_id controller;
	enum bus_kind bus;
	int width, height;
	int cell_width; /* The level that FS is tied to when the host does not drive it. */
	enum wide_rom rom;
	enum sim_nibble_rule nibble_rule;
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
	char first_fault[160];
};

struct sim_glass {
	struct bitmap dots;
	/* The character that the ROM draws in each cell, or 0. A wide one is in both cells. */
	uint32_t rom[FRAME_MAX_ROWS][FRAME_MAX_COLS];
	bool backlight;
};
