/* The signalling of each kind of bus: how operations become edges. Private to this folder. */
#pragma once

#include "backends/bus/bus.h"
#include "backends/bus/lines.h"

#define SERIAL_CLOCKS_PER_BYTE 16

struct link {
	struct lines lines;
	const struct signalling *signalling;
	enum bus_kind kind;
	bool may_read;
	int byte_us;
	uint64_t writes;
	int64_t due_ns; /* When the hold of the last operation ends. */

	/* Parallel buses */
	int64_t strobe_due_ns; /* When the cycle of the last strobe ends. */
	int64_t accessed_ns;   /* The last write or read of data, which made the controller busy. */
	int64_t busy_ns;       /* How long after that a poll has been found worth making. */
	bool quick;	       /* A strobe has ended so promptly that a tight command may work. */

	/* Serial buses */
	bool framed; /* The last thing clocked out was a whole byte of ours. */
	int64_t clock_due_ns[SERIAL_CLOCKS_PER_BYTE];
};

/* These work as the bus_ functions of the same names do. */
int parallel_write(struct link *link, const struct bus_op *ops, size_t count);
int parallel_read_data(struct link *link, uint8_t ready, uint8_t *bytes, size_t count);
int parallel_read_status(struct link *link, uint8_t *status);
int parallel_listen(struct link *link, struct bus_cycle cycle, int samples,
		    struct bus_levels *levels);
int serial_write(struct link *link, const struct bus_op *ops, size_t count);
