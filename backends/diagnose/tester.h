/*
 * Unpolled writes and reads on a bus that may be miswired. All that is read is weighed against the
 * suspects. The first error is kept and stops everything after it, so that sequences read straight.
 */
#pragma once

#include "backends/diagnose/diagnostics.h"
#include "backends/diagnose/suspects.h"

struct tester {
	const struct display_config *config;
	const struct diagnostics *diagnostics;
	struct bus *bus;
	struct suspects suspects;
	int strobes;		/* In one transfer. */
	int patience_us;	/* The wait after a transfer, enough for a very slow chip. */
	struct bus_levels held; /* What the host last drove, which a floating line may keep. */
	int slow_listens;	/* In a row. */
	int64_t deadline_ns;
	int err; /* -ETIME after the deadline. */
};

void tester_init(struct tester *tester, const struct display_config *config, struct bus *bus,
		 int64_t deadline_ns);

/* None of these three waits afterwards. */
void tester_write(struct tester *tester, enum bus_op_kind kind, uint8_t byte);
struct bus_levels tester_listen(struct tester *tester, struct bus_cycle cycle);
/* A whole byte, even on a 4-bit bus. */
struct bus_levels tester_read(struct tester *tester, bool data);

/* Gives the chip time to finish. */
void tester_wait(struct tester *tester);

/* One quick look at the status. */
bool tester_sees_busy(struct tester *tester);
