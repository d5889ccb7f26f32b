/* Moves bytes to and from a controller at a pace that it can take. It knows no opcodes. */
#pragma once

#include <stddef.h>

#include "backends/clock.h"
#include "backends/frame.h"
#include "backends/wiring.h"

enum bus_op_kind {
	BUS_COMMAND,
	BUS_DATA,
	/* 4-bit bus: the low four bits of the byte, as a command, with a single strobe. */
	BUS_NIBBLE,
	/*
	 * 4-bit bus: a command whose strobes must lie within 30 us. -ETIME if they did not;
	 * -ENOTSUP, with nothing sent, if these lines have never been quick enough.
	 */
	BUS_TIGHT_COMMAND,
	/* Serial buses: makes the controller drop a partial frame. */
	BUS_RESELECT,
};

struct bus_op {
	uint8_t kind;
	uint8_t byte;
	/*
	 * The status bits that tell whether the controller is ready for this operation. Where
	 * status cannot be read, or if this is 0, the wait of the previous operation is sat out.
	 */
	uint8_t ready;
	/* Unless the next operation polls, at least this long passes after this one. */
	uint16_t hold_us;
};

/* The control lines as they are before a cycle, or in the middle of one. */
struct bus_cycle {
	bool data, read, strobe;
};

/* The data lines that kept a level through every sample. */
struct bus_levels {
	uint8_t high, low;
};

struct bus;
struct sim;

/*
 * Claims the lines, in an order that is safe whatever state they were left in. glyphs is for
 * the emulator's ROM. Returns 0; -ENODEV if a device is not there, or -EACCES if it is not ours
 * to open, either of which may pass; or another negative errno.
 */
int bus_open(struct bus **bus, const struct module *module, const struct wiring *wiring,
	     enum wide_rom rom, struct glyph_source glyphs, struct reason *reason);

/* The same on the caller's emulator and clock, both of which must outlive the bus. */
int bus_open_on_sim(struct bus **bus, const struct module *module, const struct wiring *wiring,
		    struct sim *sim, struct clock *clock, struct reason *reason);

/* Parks the pins and releases them. Harmless on NULL. */
void bus_close(struct bus *bus);

/*
 * These return 0 or a negative errno: -ETIMEDOUT if the controller stayed busy. After a failure,
 * bus_recover() must succeed before anything else is sent.
 */
int bus_write(struct bus *bus, const struct bus_op *ops, size_t count);
int bus_read_data(struct bus *bus, uint8_t ready, uint8_t *bytes, size_t count);
int bus_read_status(struct bus *bus, uint8_t *status);

/*
 * Makes one cycle with the data lines as inputs, even one that would write, and samples them in the
 * middle of it. They stay inputs until the next write.
 */
int bus_listen(struct bus *bus, struct bus_cycle cycle, int samples, struct bus_levels *levels);

/* For a meter: raises one data line, RS or C/D of a bus at rest, until bus_recover(). */
int bus_raise(struct bus *bus, enum signal signal);

/* Puts one of their errors into words, and returns it. */
int bus_explain(int err, struct reason *reason);

/* Sets SIGNAL_RESET, SIGNAL_BACKLIGHT or SIGNAL_RV. Does nothing if it is not wired. */
int bus_set_level(struct bus *bus, enum signal signal, bool high);

/* Puts every line back at rest, in the safe order. */
int bus_recover(struct bus *bus);

/* The heart beats about once a second while the lines are in use, and not if a call hangs. */
void bus_set_heartbeat(struct bus *bus, struct heartbeat heartbeat);

/* Lets time pass on the bus's clock. */
void bus_pause(struct bus *bus, int64_t ns);
int64_t bus_now_ns(const struct bus *bus);

/* How many bytes have been written. */
uint64_t bus_writes(const struct bus *bus);

/* The emulator on the other end, or NULL on real pins. */
struct sim *bus_sim(struct bus *bus);
