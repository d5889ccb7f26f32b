/* Tests a module that can be read, and says which wires could be at fault. */
#pragma once

#include "backends/display.h"
#include "backends/sim/wiring_faults.h"

/* No read depends on these. */
#define DIAGNOSE_UNTESTABLE (PIN(FS) | PIN(RV) | PIN(BACKLIGHT))

/* After this no further test is begun. */
#define DIAGNOSE_LIMIT_S 45

enum verdict {
	VERDICT_SOUND,
	VERDICT_UNASKED,  /* The module drove the data lines outside a read. */
	VERDICT_SILENT,	  /* It never drove them. */
	VERDICT_UNSAFE,	  /* It might drive them in a write, so none was made. */
	VERDICT_WRONG,	  /* It answered wrongly. */
	VERDICT_TOO_SLOW, /* The time ran out. */
};

struct busy_time {
	int seen_us;	   /* The longest after a write that the chip was still busy, or 0. */
	int resolution_us; /* How long it takes to look. */
};

struct diagnosis {
	enum verdict verdict;
	uint32_t suspects; /* A set of signals. */
	/* Each of these would explain all that was seen. There are none if no single fault does. */
	struct sim_wiring_fault faults[WIRING_FAULTS_MAX];
	size_t fault_count;
	struct bus_levels at_rest, status; /* The first that were seen. */

	/* These are measured on sound wiring. */
	int ram_kib; /* 0 if it is inside the controller. */
	struct busy_time data, command;
};

/*
 * The bus must have been opened with wiring.read and wiring.untested. It overwrites some of the
 * module's RAM. Returns 0 whatever the verdict, or the negative errno of a failed GPIO call.
 */
int diagnose_module(const struct display_config *config, struct bus *bus,
		    struct diagnosis *diagnosis);
