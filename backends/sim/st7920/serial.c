#include "backends/sim/st7920/serial.h"

#include "backends/sim/st7920/access.h"

#define SYNC_BITS 5
#define START_READ 0x04
#define START_DATA 0x02
#define START_PADDING 0x01

/* At 4.5 V. The clock's period is twice its phase, so it needs no check of its own. */
#define CLOCK_PHASE_NS 200
#define SID_MARGIN_NS 40
#define CS_MARGIN_NS 60

void sim_st7920_serial_init(struct sim_st7920_serial *bus)
{
	bus->rose_ns = bus->fell_ns = bus->sid_ns = bus->selected_ns = SIM_LONG_AGO;
}

static void take_byte(struct sim_st7920_core *core, bool data, uint8_t byte)
{
	/* Where CS is tied high, a run of zeros is the only way to end a partial frame. */
	if (byte == 0 && sim_st7920_is_busy(core))
		sim_sequence_fault(core->board, "serial zeros while busy; they are lost");
	else if (sim_st7920_is_ready(core))
		sim_st7920_write(core, data, byte);
}

/* Takes the eight bits that have come. Returns what the next eight are. */
static enum sim_st7920_part take_part(struct sim_st7920_framing *framing,
				      struct sim_st7920_core *core)
{
	bool start = framing->part == SIM_PART_START;
	uint8_t bits = framing->bits;

	if (bits & (start ? START_PADDING : 0x0f)) {
		sim_sequence_fault(core->board, "serial byte %02X has padding that is not 0", bits);
		return SIM_PART_NONE;
	}
	if (start && bits & START_READ) {
		sim_fault(core->board, "start byte %02X asks for a read; serial is write-only",
			  bits);
		return SIM_PART_NONE;
	}
	if (start) {
		framing->data = bits & START_DATA;
		return SIM_PART_HIGH;
	}
	if (framing->part == SIM_PART_HIGH) {
		framing->high_nibble = bits;
		return SIM_PART_LOW;
	}
	take_byte(core, framing->data, framing->high_nibble | bits >> 4);
	return SIM_PART_HIGH;
}

static void take_bit(struct sim_st7920_framing *framing, struct sim_st7920_core *core, bool bit)
{
	framing->bits = framing->bits << 1 | bit;
	framing->ones = bit ? framing->ones + 1 : 0;
	if (framing->ones == SYNC_BITS) {
		framing->ones = 0;
		framing->part = SIM_PART_START;
		framing->bit_count = SYNC_BITS;
	} else if (framing->part != SIM_PART_NONE && ++framing->bit_count == 8) {
		framing->bit_count = 0;
		framing->part = take_part(framing, core);
	}
}

static void clock_rose(struct sim_st7920_serial *bus, struct sim_st7920_core *core, uint32_t levels)
{
	struct sim_board *board = core->board;

	if (!sim_high(levels, SIGNAL_CS)) {
		sim_fault(board, "SCLK rose while CS was low");
		return;
	}
	sim_require_gap(board, bus->fell_ns, CLOCK_PHASE_NS, "SCLK low");
	sim_require_gap(board, bus->sid_ns, SID_MARGIN_NS, "SID set-up before SCLK rises");
	sim_require_gap(board, bus->selected_ns, CS_MARGIN_NS, "CS set-up before SCLK rises");
	bus->rose_ns = board->now_ns;
	if (!sim_strobe_is_lost(board) && sim_st7920_is_running(core))
		take_bit(&bus->framing, core, sim_high(levels, SIGNAL_SID));
}

void sim_st7920_serial_edge(struct sim_st7920_serial *bus, struct sim_st7920_core *core,
			    const struct sim_edge *edge)
{
	struct sim_board *board = core->board;

	if (sim_high(edge->moved, SIGNAL_SID)) {
		sim_require_gap(board, bus->rose_ns, SID_MARGIN_NS, "SID hold after SCLK rises");
		bus->sid_ns = board->now_ns;
	}
	if (sim_rose(edge, SIGNAL_CS)) {
		bus->selected_ns = board->now_ns;
	} else if (sim_fell(edge, SIGNAL_CS)) {
		sim_require_gap(board, bus->rose_ns, CS_MARGIN_NS, "CS hold after SCLK rises");
		bus->framing = (struct sim_st7920_framing){ 0 };
	}
	if (sim_rose(edge, SIGNAL_SCLK)) {
		clock_rose(bus, core, edge->after);
	} else if (sim_fell(edge, SIGNAL_SCLK)) {
		sim_require_gap(board, bus->rose_ns, CLOCK_PHASE_NS, "SCLK high");
		bus->fell_ns = board->now_ns;
	}
}
