/*
 * The panel thread's work, without the thread: it keeps the bus open, shows, heals, backs off
 * after a fault and keeps the books.
 */
#pragma once

#include "common/log.h"
#include "daemon/panel/panel.h"

#define UPDATER_NEVER INT64_MAX

struct updater {
	struct display_config config;
	struct clock *clock;	    /* Of back-off and healing; the bus has its own. */
	struct heartbeat heartbeat; /* For the bus. */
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

/* Fails as panel_start() does. Call updater_close() either way. */
int updater_open(struct updater *updater, const struct display_config *config, int refresh_s,
		 struct clock *clock, struct heartbeat heartbeat, struct reason *reason);
void updater_close(struct updater *updater);

void updater_accept(struct updater *updater, const struct frame *frame, uint64_t number,
		    unsigned int flags);

/* When there is next something to do: perhaps already, perhaps UPDATER_NEVER. */
int64_t updater_due_ns(const struct updater *updater);

/* Puts the frame on the glass, if that is due. Returns whether it tried. */
bool updater_show(struct updater *updater);

/* Takes one step of a healing pass, if that is due. Returns whether it tried. */
bool updater_heal(struct updater *updater);
