/* What an emulated controller has around it: the time, its ROM, noise and a fault log. */
#pragma once

#include "backends/sim/rom.h"

/* A moment so far back that every wait since is over. Subtracting it cannot overflow. */
#define SIM_LONG_AGO (INT64_MIN / 2)

struct sim_board {
	struct sim_config config;
	struct sim_counts counts;
	struct sim_rom *rom;
	int64_t now_ns;
	uint64_t noise;
	unsigned int strobes_until_drop; /* 0 if none is to be dropped. */
};

/* One change of the levels at the controller's pins. */
struct sim_edge {
	uint32_t before, after;
	/* The changes that the host drove. A released line drifts, so it misses no set-up time. */
	uint32_t moved;
	bool data_was_driven; /* Before the change, the host's data reached the controller. */
};

static inline bool sim_high(uint32_t levels, enum signal signal)
{
	return levels & SIGNAL_BIT(signal);
}

static inline bool sim_rose(const struct sim_edge *edge, enum signal signal)
{
	return sim_high(~edge->before & edge->after, signal);
}

static inline bool sim_fell(const struct sim_edge *edge, enum signal signal)
{
	return sim_high(edge->before & ~edge->after, signal);
}

void sim_fault(struct sim_board *board, const char *format, ...)
	__attribute__((cold, format(printf, 2, 3)));

/* A fault that a host which does not know the controller's state cannot always avoid. */
void sim_sequence_fault(struct sim_board *board, const char *format, ...)
	__attribute__((cold, format(printf, 2, 3)));

/* Reports a fault, and returns false, unless minimum_ns have passed since since_ns. */
static inline bool sim_require_gap(struct sim_board *board, int64_t since_ns, int minimum_ns,
				   const char *what)
{
	int64_t gap_ns = board->now_ns - since_ns;

	if (gap_ns < minimum_ns)
		sim_fault(board, "%s: %lld ns, needs %d", what, (long long)gap_ns, minimum_ns);
	return gap_ns >= minimum_ns;
}

/* When work that starts now will be over, if the slowest chip in the datasheet needs busy_ns. */
static inline int64_t sim_busy_until(const struct sim_board *board, int64_t busy_ns)
{
	return board->now_ns + busy_ns * (100 + board->config.slower_percent) / 100;
}

/* Counts a write strobe or a clock. Returns true if it is the one that never arrives. */
static inline bool sim_strobe_is_lost(struct sim_board *board)
{
	return board->strobes_until_drop && --board->strobes_until_drop == 0;
}

/* A random number from 0 to limit - 1. */
unsigned int sim_noise(struct sim_board *board, unsigned int limit);
void sim_fill_with_noise(struct sim_board *board, void *memory, size_t size);
