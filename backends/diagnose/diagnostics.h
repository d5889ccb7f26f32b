/* What a controller's folder says about testing it. */
#pragma once

#include "backends/display.h"

enum step_kind {
	STEP_END,
	STEP_COMMAND,
	STEP_NIBBLE, /* The high half of a command, with a single strobe. */
	STEP_DATA,
	/* These read, and expect the byte. */
	STEP_STATUS,
	STEP_PROVIDED, /* A status without which the experiment says nothing either way. */
	STEP_FETCH,
};

/*
 * Only the bits of the mask matter. The fewer they are, the more wiring faults the step can be
 * made through, and so tell apart.
 */
struct step {
	uint8_t kind, byte, mask;
	uint8_t repeats; /* After the first time. */
};

/* Six bytes in which each line has both levels, and differs from each other line both ways. */
#define EACH_ECHO(echo) echo(0x55, 0xaa), echo(0x33, 0xcc), echo(0x0f, 0xf0)

struct diagnostics {
	/*
	 * Each is a list of steps that a sound module passes from any state, by what its datasheet
	 * promises. Together they must fail if any two data lines are swapped. NULL ends them.
	 */
	const struct step *const *experiments;
	/* By bus: one of these must pass before each experiment. NULL if none is needed. */
	const struct step *const *openings[BUS_PARALLEL4 + 1];
	/* The longest that a command which arrives wrong can keep the chip busy. */
	int stray_command_us;

	/* An idle chip's status is one of these, in the bits of the mask. A floating bus is not. */
	uint8_t idle_statuses[3], idle_mask;
	bool fetches_ram; /* A data read gives RAM with no command first, so it can be heard. */
	uint8_t blinking; /* Status bits that change by themselves. */
	uint8_t ready;	  /* As in struct bus_op. */

	/* Two of these bytes and then the command do no harm, and take as long as any write. */
	uint8_t timed_data, timed_command;

	/* Returns the KiB of RAM on a sound bus, or a negative errno. NULL if it is in the chip. */
	int (*measure_ram)(const struct display_config *config, struct bus *bus);
};
