/* Every single fault that the wiring could have, and what has been learnt against each. */
#pragma once

#include "backends/diagnose/diagnose.h"

struct suspect {
	struct sim_wiring_fault fault;
	uint32_t lines;
	bool refuted;	/* The data lines did what they cannot do with this fault. */
	bool failed;	/* The module did not do what it should. A second fault could cause that. */
	bool confirmed; /* RAM was written and read back, by commands made to suit this fault. */
};

struct suspects {
	struct suspect all[1 + WIRING_FAULTS_MAX]; /* The first is sound wiring. */
	size_t count;
	uint8_t seen_high, seen_low; /* The lines that have held each level... */
	uint8_t seen_turned;	     /* ...and one that the host had not left on them. */
	uint8_t odd_line; /* The one line, if any, that was unlike the rest on a quiet bus. */
};

#define for_each_suspect(each, suspects)                                                           \
	for (struct suspect * (each) = (suspects)->all;                                            \
	     (each) < (suspects)->all + (suspects)->count; (each)++)

void suspects_init(struct suspects *suspects, uint32_t lines);

/* Refutes what it can by any levels that were read. held is as in struct tester. */
void suspects_weigh(struct suspects *suspects, struct bus_levels levels, struct bus_levels held);

/* Fills in the suspects and the faults. */
void suspects_conclude(struct suspects *suspects, struct diagnosis *diagnosis);

static inline bool suspect_remains(const struct suspect *suspect)
{
	return !suspect->refuted && !suspect->failed;
}

/* True of sound wiring too. */
static inline bool suspect_spares_controls(const struct suspect *suspect)
{
	return !(suspect->lines & ~SIGNALS_DATA);
}

/* The data line, if there is one, that does not lead to a data pin of the module. */
uint8_t suspect_loose_line(const struct suspect *suspect);
