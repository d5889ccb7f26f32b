/* The ST7920's 8-bit and 4-bit buses and the T6963C's 8-bit bus. */
#include <assert.h>
#include <errno.h>
#include <sys/param.h>

#include "backends/bus/link.h"

/* Well above both datasheets, for the slow edges of jumper wires and level shifters. */
#define SETUP_NS 200
#define PULSE_NS 500
#define HOLD_NS 200

/* A strobe starts this long before it is due to end, so that starting it costs no time. */
#define LEAD_NS 2000

#define TIGHT_NS (30 * NS_PER_US)
#define TIGHT_CALLS 4 /* Strobe off, data, strobe on, strobe off. */

/* The slowest instruction takes 1.84 ms. */
#define POLL_LIMIT_NS (50 * NS_PER_MS)
#define POLL_GAP_NS 2000

/* Steps so small that a slow instruction teaches little. About one first poll in five is early. */
#define BUSY_LONGER_NS 400
#define BUSY_SHORTER_NS 100

static void set_selects(struct link *link, uint32_t levels)
{
	lines_set(&link->lines, BANK_SELECTS, link->signalling->selects, levels, SETUP_NS);
}

static void begin_strobe(struct link *link, uint32_t strobe)
{
	const struct signalling *signalling = link->signalling;

	lines_not_before(&link->lines, link->strobe_due_ns);
	lines_set(&link->lines, BANK_STROBES, strobe, ~signalling->idle, PULSE_NS);
	link->strobe_due_ns = link->lines.changed_ns + signalling->cycle_ns;
}

static void end_strobe(struct link *link, uint32_t strobe)
{
	lines_set(&link->lines, BANK_STROBES, strobe, link->signalling->idle, HOLD_NS);
}

static uint8_t read_cycle(struct link *link)
{
	uint32_t strobe = link->signalling->read_strobe;
	uint8_t data;

	begin_strobe(link, strobe);
	data = lines_sample(&link->lines);
	end_strobe(link, strobe);
	return data;
}

/* Leaves the bus turned towards the host, for the next read. */
static uint8_t read_byte(struct link *link, uint32_t selects)
{
	uint8_t byte;

	assert(link->may_read);
	lines_turn_to_read(&link->lines);
	set_selects(link, selects | link->signalling->for_reading);
	byte = read_cycle(link);
	if (link->kind == BUS_PARALLEL4)
		byte = (byte & 0xf0) | read_cycle(link) >> 4;
	return byte;
}

/* Presents a write, turning the bus back if need be. */
static void set_up_write(struct link *link, uint32_t selects, uint8_t data)
{
	set_selects(link, selects);
	lines_turn_to_write(&link->lines, data);
	lines_set(&link->lines, BANK_DATA, SIGNALS_DATA, data, SETUP_NS);
}

/* Returns a time no later than the latching edge. */
static int64_t write_cycle(struct link *link, uint32_t selects, uint8_t data)
{
	uint32_t strobe = link->signalling->write_strobe;
	int64_t earliest_ns;

	set_up_write(link, selects, data);
	lines_not_before(&link->lines, link->due_ns - LEAD_NS);
	begin_strobe(link, strobe);
	lines_not_before(&link->lines, link->due_ns);
	earliest_ns = link->lines.settled_ns;
	end_strobe(link, strobe);
	link->quick |= link->lines.changed_ns - earliest_ns <= TIGHT_NS / TIGHT_CALLS;
	return earliest_ns;
}

static void learn_busy_time(struct link *link, bool waited, int polls)
{
	if (!link->signalling->is_busy_evenly)
		return;
	if (polls > 1)
		link->busy_ns += BUSY_LONGER_NS;
	else if (waited)
		link->busy_ns = MAX(link->busy_ns - BUSY_SHORTER_NS, 0);
}

static int poll_until_ready(struct link *link, uint8_t ready)
{
	const struct signalling *signalling = link->signalling;
	int64_t now_ns = lines_now_ns(&link->lines);
	int64_t start_ns = MAX(now_ns, link->accessed_ns + link->busy_ns);

	/* The bus turns at once, and only the strobe waits for the usual busy time to pass. */
	link->strobe_due_ns = MAX(link->strobe_due_ns, start_ns);
	for (int polls = 1;; polls++) {
		/* Taken before the read, so that being descheduled is never a time-out. */
		int64_t waited_ns = lines_now_ns(&link->lines) - start_ns;
		uint8_t status = read_byte(link, signalling->for_command);

		if (link->lines.err)
			return link->lines.err;
		if (((status ^ signalling->busy_when_set) & ready) == ready) {
			learn_busy_time(link, start_ns > now_ns, polls);
			link->due_ns = 0;
			return 0;
		}
		if (waited_ns > POLL_LIMIT_NS)
			return -ETIMEDOUT;
		/* The gap grows with the wait, so a long one is mostly slept. */
		lines_not_before(&link->lines,
				 link->lines.changed_ns + POLL_GAP_NS + MAX(waited_ns, 0) / 16);
	}
}

static int write_op(struct link *link, const struct bus_op *op)
{
	const struct signalling *signalling = link->signalling;
	uint32_t selects = op->kind == BUS_DATA ? signalling->for_data : signalling->for_command;
	int err = link->may_read && op->ready ? poll_until_ready(link, op->ready) : 0;
	int64_t first_ns;

	assert(link->kind == BUS_PARALLEL4 || op->kind == BUS_COMMAND || op->kind == BUS_DATA);
	if (err < 0)
		return err;
	if (op->kind == BUS_TIGHT_COMMAND && !link->quick)
		return -ENOTSUP;
	first_ns = write_cycle(link, selects, op->kind == BUS_NIBBLE ? op->byte << 4 : op->byte);
	if (link->kind == BUS_PARALLEL4 && op->kind != BUS_NIBBLE)
		write_cycle(link, selects, op->byte << 4);
	if (link->lines.err)
		return link->lines.err;

	link->writes++;
	link->accessed_ns = link->lines.changed_ns;
	link->due_ns = link->accessed_ns + op->hold_us * NS_PER_US;
	if (op->kind == BUS_TIGHT_COMMAND && link->lines.changed_ns - first_ns > TIGHT_NS)
		return -ETIME;
	return 0;
}

/* Between calls the bus rests turned towards the module. */
static int finish(struct link *link, int err)
{
	if (link->lines.reading)
		set_up_write(link, link->signalling->for_command, 0);
	return link->lines.err ? link->lines.err : err;
}

int parallel_write(struct link *link, const struct bus_op *ops, size_t count)
{
	int err = 0;

	for (size_t i = 0; i < count && !err; i++)
		if (ops[i].kind != BUS_RESELECT)
			err = write_op(link, &ops[i]);
	return finish(link, err);
}

int parallel_read_data(struct link *link, uint8_t ready, uint8_t *bytes, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		int err = ready ? poll_until_ready(link, ready) : link->lines.err;

		if (err < 0)
			return finish(link, err);
		lines_not_before(&link->lines, link->due_ns);
		bytes[i] = read_byte(link, link->signalling->for_data);
		link->accessed_ns = link->lines.changed_ns;
		link->due_ns = link->accessed_ns + link->byte_us * NS_PER_US;
	}
	return finish(link, 0);
}

int parallel_read_status(struct link *link, uint8_t *status)
{
	*status = read_byte(link, link->signalling->for_command);
	return finish(link, 0);
}

int parallel_listen(struct link *link, struct bus_cycle cycle, int samples,
		    struct bus_levels *levels)
{
	const struct signalling *signalling = link->signalling;
	uint32_t selects = cycle.data ? signalling->for_data : signalling->for_command;
	uint32_t strobe = cycle.read ? signalling->read_strobe : signalling->write_strobe;

	lines_turn_to_read(&link->lines);
	lines_not_before(&link->lines, link->due_ns);
	set_selects(link, selects | (cycle.read ? signalling->for_reading : 0));
	if (cycle.strobe)
		begin_strobe(link, strobe);
	levels->high = levels->low = link->lines.wired & SIGNALS_DATA;
	while (samples--) {
		uint8_t data = lines_sample(&link->lines);

		levels->high &= data;
		levels->low &= ~data;
	}
	end_strobe(link, strobe);
	return link->lines.err;
}
