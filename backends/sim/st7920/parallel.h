/* The ST7920's 8-bit and 4-bit buses: from edges to bytes. */
#pragma once

#include "backends/sim/st7920/core.h"
#include "backends/sim/wires.h"

/* The byte that is on its way, in one strobe or in two. */
struct sim_st7920_transfer {
	bool at_low_nibble;
	bool follows_switch; /* The last strobe switched the bus to 4 bits. */
	bool spoiled;	     /* One of its strobes was refused. */
	uint32_t select;     /* RS and R/W at the first strobe. */
	uint8_t byte;
};

struct sim_st7920_parallel {
	struct sim_st7920_transfer transfer;
	bool reading; /* E is high for a read. */
	int64_t rose_ns, fell_ns, written_ns, released_ns;
	int64_t select_ns, data_ns; /* When RS or R/W, and the data, last changed. */
};

void sim_st7920_parallel_init(struct sim_st7920_parallel *bus);
void sim_st7920_parallel_scramble(struct sim_st7920_parallel *bus, struct sim_st7920_core *core);
void sim_st7920_parallel_edge(struct sim_st7920_parallel *bus, struct sim_st7920_core *core,
			      const struct sim_edge *edge);
struct sim_lines sim_st7920_parallel_output(const struct sim_st7920_parallel *bus,
					    const struct sim_st7920_core *core);
