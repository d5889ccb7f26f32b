/*
 * The panel thread's work, without the thread: it keeps the bus open, shows, heals, backs off
 * after a fault and keeps the books.
 */
#pragma once

#include "common/log.h"
#include "daemon/panel/panel.h"

#define PILOT_NEVER INT64_MAX

struct pilot {
	struct display_config config;
	struct clock *clock; /* Of back-off and healing; the bus has its own. */
	int64_t refresh_ns;
	struct bus *bus; /* NULL while the device is away. */
	struct display *display;

	struct frame frame; /* What should be on the glass... */
	uint64_t number;    /* ...and the submission that it came with; 0 before the first. */
	unsigned int flags; /* Those not yet acted on. */
	bool started;	    /* The controller is in a known state. */
	bool healing;
	uint64_t healing_for; /* The submission whose request the pass in hand fulfils. */
	int64_t heal_due_ns, retry_due_ns, backoff_ns;

	struct panel_status status;
	struct bitmap glass;
	uint64_t counted_writes; /* Of the present bus. */

	int news_left; /* Changes of state that may still be logged in full. */
	int64_t news_reset_ns;
	struct log_gate fault_gate, recovery_gate, emulator_gate;
};

/* Fails as panel_start() does. Call pilot_close() either way. */
int pilot_open(struct pilot *pilot, const struct display_config *config, int refresh_s,
	       struct clock *clock, struct reason *reason);
void pilot_close(struct pilot *pilot);

void pilot_accept(struct pilot *pilot, const struct frame *frame, uint64_t number,
		  unsigned int flags);

/* When there is next something to do: perhaps already, perhaps PILOT_NEVER. */
int64_t pilot_due_ns(const struct pilot *pilot);

/* Puts the frame on the glass, if that is due. Returns whether it tried. */
bool pilot_show(struct pilot *pilot);

/* Takes one step of a healing pass, if that is due. Returns whether it tried. */
bool pilot_heal(struct pilot *pilot);
