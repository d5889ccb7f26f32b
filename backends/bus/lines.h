/*
 * The levels on a port, and the time that each change needs before the next may follow. The
 * first error is kept and stops everything after it, so that sequences read straight.
 */
#pragma once

#include "backends/bus/port.h"

struct lines {
	struct port *port;
	struct clock *clock;
	uint32_t wired, levels;
	bool reading;	    /* The data lines are inputs. */
	bool rests_reading; /* They are at rest too, until they are first turned to write. */
	int64_t changed_ns; /* No earlier than the last change. */
	int64_t settled_ns; /* Nothing may change, or be sampled, before this. */
	int err;
	struct heartbeat heartbeat;
	int64_t beat_due_ns;
};

/* Touches no line yet. */
void lines_init(struct lines *lines, struct port *port, struct clock *clock, uint32_t wired);

/*
 * Forgets any error and takes every line to rest in the safe order, assuming nothing about its
 * state. The backlight, FS and RV keep their levels. Returns 0 or a negative errno.
 */
int lines_rest(struct lines *lines);

/*
 * Gives levels to signals of one bank, and keeps all lines still for settle_ns afterwards.
 * It costs nothing if no wired line would change.
 */
void lines_set(struct lines *lines, enum bank bank, uint32_t signals, uint32_t levels,
	       int64_t settle_ns);

/* Turn the data lines and a level shifter round. */
void lines_turn_to_read(struct lines *lines);
void lines_turn_to_write(struct lines *lines, uint8_t data);

uint8_t lines_sample(struct lines *lines);
void lines_send(struct lines *lines, const struct spi_message *message);

static inline int64_t lines_now_ns(const struct lines *lines)
{
	return lines->clock->now_ns(lines->clock);
}

/* Holds the next change back until then. */
static inline void lines_not_before(struct lines *lines, int64_t when_ns)
{
	if (lines->settled_ns < when_ns)
		lines->settled_ns = when_ns;
}
