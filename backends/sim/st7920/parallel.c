#include "backends/sim/st7920/parallel.h"

#include "backends/sim/st7920/access.h"

#define SELECT (SIGNAL_BIT(SIGNAL_RS) | SIGNAL_BIT(SIGNAL_RW))

/* At 4.5 V. */
#define E_CYCLE_NS 1200
#define E_HIGH_NS 140
#define SELECT_SETUP_NS 10
#define DATA_SETUP_NS 40
#define HOLD_NS 20
#define READ_DELAY_NS 100
#define READ_RELEASE_NS 100

/* A fast chip may be done with the switch to 4 bits after this, and take the next nibble. */
#define SURELY_BUSY_NS 30000

void sim_st7920_parallel_init(struct sim_st7920_parallel *bus)
{
	bus->rose_ns = bus->fell_ns = bus->written_ns = bus->released_ns = SIM_LONG_AGO;
	bus->select_ns = bus->data_ns = SIM_LONG_AGO;
}

static enum sim_nibble_rule nibble_rule(const struct sim_st7920_core *core)
{
	return core->board->config.nibble_rule;
}

void sim_st7920_parallel_scramble(struct sim_st7920_parallel *bus, struct sim_st7920_core *core)
{
	/* A free-running phase cannot be restored blind. */
	if (nibble_rule(core) == SIM_NIBBLE_FREE_RUNNING)
		return;
	bus->transfer = (struct sim_st7920_transfer){ .byte = sim_noise(core->board, 256) };
	bus->transfer.at_low_nibble = core->reg.four_bit && sim_noise(core->board, 2);
}

static bool continues_byte(const struct sim_st7920_parallel *bus,
			   const struct sim_st7920_core *core)
{
	return core->reg.four_bit && bus->transfer.at_low_nibble;
}

/* Notes that a strobe is part of the byte. Returns true if it completes an unspoiled one. */
static bool count_strobe(struct sim_st7920_parallel *bus, struct sim_st7920_core *core,
			 uint32_t levels)
{
	struct sim_st7920_transfer *transfer = &bus->transfer;
	bool second = continues_byte(bus, core);
	bool whole = !transfer->spoiled;

	if (second && transfer->select != (levels & SELECT))
		sim_sequence_fault(core->board, "RS or R/W changed between the nibbles of a byte");
	transfer->select = levels & SELECT;
	transfer->follows_switch = false;
	if (core->reg.four_bit || nibble_rule(core) == SIM_NIBBLE_FREE_RUNNING)
		transfer->at_low_nibble = !transfer->at_low_nibble;
	if (core->reg.four_bit && !second)
		return false;
	transfer->spoiled = false;
	return whole;
}

/* Whether this strobe is the second of the pair that switches to 4 bits, and in time. */
static bool ends_switch(const struct sim_st7920_parallel *bus, struct sim_st7920_core *core)
{
	if (!bus->transfer.follows_switch || !sim_st7920_is_busy(core))
		return false;
	return nibble_rule(core) != SIM_NIBBLE_LOST_TO_BUSY ||
	       core->board->now_ns - bus->written_ns <= SURELY_BUSY_NS;
}

static void take_write(struct sim_st7920_parallel *bus, struct sim_st7920_core *core,
		       uint32_t levels)
{
	struct sim_st7920_transfer *transfer = &bus->transfer;
	bool was_four_bit = core->reg.four_bit;
	uint8_t lines = levels & SIGNALS_DATA;

	if (ends_switch(bus, core)) {
		/* The datasheet's own start-up sends this nibble, so it is no fault. */
		transfer->follows_switch = false;
		if (nibble_rule(core) == SIM_NIBBLE_LOST_TO_BUSY)
			return;
		transfer->spoiled = true;
	} else if (!sim_st7920_is_ready(core)) {
		transfer->spoiled = true;
	}
	transfer->byte = continues_byte(bus, core) ? (transfer->byte & 0xf0) | lines >> 4 : lines;
	if (!count_strobe(bus, core, levels))
		return;
	sim_st7920_write(core, sim_high(levels, SIGNAL_RS), transfer->byte);
	if (core->reg.four_bit && !was_four_bit) {
		transfer->follows_switch = true;
		if (nibble_rule(core) == SIM_NIBBLE_LOW_FOLLOWS)
			transfer->at_low_nibble = true;
	}
}

static void begin_read(struct sim_st7920_parallel *bus, struct sim_st7920_core *core, bool data)
{
	struct sim_st7920_transfer *transfer = &bus->transfer;

	bus->reading = true;
	if (data ? !sim_st7920_is_ready(core) : !sim_st7920_is_running(core)) {
		transfer->spoiled = true;
		transfer->byte = 0xff;
	} else if (!continues_byte(bus, core)) {
		transfer->byte = sim_st7920_begin_read(core, data);
	}
}

static void release_data(struct sim_st7920_parallel *bus, const struct sim_st7920_core *core)
{
	bus->reading = false;
	bus->released_ns = core->board->now_ns + READ_RELEASE_NS;
}

/* The outputs follow R/W for as long as E is high, as it is for good when it is stuck. */
static void select_changed_in_strobe(struct sim_st7920_parallel *bus, struct sim_st7920_core *core,
				     uint32_t levels)
{
	sim_fault(core->board, "RS or R/W changed while E was high");
	if (sim_high(levels, SIGNAL_RW))
		begin_read(bus, core, sim_high(levels, SIGNAL_RS));
	else if (bus->reading)
		release_data(bus, core);
}

static void e_rose(struct sim_st7920_parallel *bus, struct sim_st7920_core *core, uint32_t levels)
{
	struct sim_board *board = core->board;

	sim_require_gap(board, bus->rose_ns, E_CYCLE_NS, "E cycle");
	sim_require_gap(board, bus->select_ns, SELECT_SETUP_NS, "RS and R/W set-up before E rises");
	bus->rose_ns = board->now_ns;
	if (sim_high(levels, SIGNAL_RW))
		begin_read(bus, core, sim_high(levels, SIGNAL_RS));
}

static void e_fell(struct sim_st7920_parallel *bus, struct sim_st7920_core *core,
		   const struct sim_edge *edge)
{
	struct sim_board *board = core->board;

	sim_require_gap(board, bus->rose_ns, E_HIGH_NS, "E high");
	bus->fell_ns = board->now_ns;
	if (bus->reading) {
		release_data(bus, core);
		if (count_strobe(bus, core, edge->before))
			sim_st7920_end_read(core, sim_high(edge->before, SIGNAL_RS));
	} else if (!sim_strobe_is_lost(board)) {
		if (!edge->data_was_driven)
			sim_fault(board, "write while nothing drives the data lines");
		sim_require_gap(board, bus->data_ns, DATA_SETUP_NS, "data set-up before E falls");
		take_write(bus, core, edge->before);
		bus->written_ns = board->now_ns;
	}
}

void sim_st7920_parallel_edge(struct sim_st7920_parallel *bus, struct sim_st7920_core *core,
			      const struct sim_edge *edge)
{
	struct sim_board *board = core->board;

	if (sim_fell(edge, SIGNAL_E))
		e_fell(bus, core, edge);
	if (edge->moved & SELECT) {
		if (sim_high(edge->before & edge->after, SIGNAL_E))
			select_changed_in_strobe(bus, core, edge->after);
		sim_require_gap(board, bus->fell_ns, HOLD_NS, "RS and R/W hold after E falls");
		bus->select_ns = board->now_ns;
	}
	if (edge->moved & SIGNALS_DATA) {
		sim_require_gap(board, bus->written_ns, HOLD_NS, "data hold after E falls");
		bus->data_ns = board->now_ns;
	}
	if (sim_rose(edge, SIGNAL_E))
		e_rose(bus, core, edge->after);
}

struct sim_lines sim_st7920_parallel_output(const struct sim_st7920_parallel *bus,
					    const struct sim_st7920_core *core)
{
	uint32_t driven = core->reg.four_bit ? 0xf0 : SIGNALS_DATA;
	uint8_t byte = bus->transfer.byte;

	if (!bus->reading) {
		sim_fault(core->board, "data lines sampled outside a read");
		return (struct sim_lines){ 0 };
	}
	if (!sim_require_gap(core->board, bus->rose_ns, READ_DELAY_NS, "read delay after E rises"))
		byte = sim_noise(core->board, 256);
	else if (continues_byte(bus, core))
		byte <<= 4;
	return (struct sim_lines){ driven, byte & driven };
}
