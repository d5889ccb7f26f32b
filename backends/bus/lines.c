#include "backends/bus/lines.h"

#include <assert.h>

/* A module lets go of the bus within 100 ns, and a transceiver turns in less. */
#define TURN_NS 200

/* Longer than any set-up, hold or cycle time, since what came before is not known. */
#define REST_NS 2000

#define HIGH_AT_REST                                                                               \
	(SIGNAL_BIT(SIGNAL_WR) | SIGNAL_BIT(SIGNAL_RD) | SIGNAL_BIT(SIGNAL_CE) |                   \
	 SIGNAL_BIT(SIGNAL_RESET) | SIGNAL_BIT(SIGNAL_DIR))
#define KEPT_AT_REST (SIGNAL_BIT(SIGNAL_BACKLIGHT) | SIGNAL_BIT(SIGNAL_FS) | SIGNAL_BIT(SIGNAL_RV))

void lines_init(struct lines *lines, struct port *port, struct clock *clock, uint32_t wired)
{
	*lines = (struct lines){ .port = port, .clock = clock, .wired = wired };
}

/* Waits until the port may be used; false if it must not be. */
static bool begin(struct lines *lines)
{
	if (lines->err)
		return false;
	lines->clock->wait_until(lines->clock, lines->settled_ns);
	return true;
}

/* The clock is read after the call, so that no delay, anywhere, can shorten a wait. */
static void end(struct lines *lines, int err, int64_t settle_ns)
{
	lines->err = err;
	lines->changed_ns = lines_now_ns(lines);
	lines->settled_ns = lines->changed_ns + settle_ns;
	if (lines->heartbeat.beat && lines->changed_ns >= lines->beat_due_ns) {
		lines->beat_due_ns = lines->changed_ns + NS_PER_S;
		lines->heartbeat.beat(lines->heartbeat.context);
	}
}

static void release(struct lines *lines, enum bank bank, int64_t settle_ns)
{
	if (lines->wired & bank_signals(bank) && begin(lines))
		end(lines, lines->port->release(lines->port, bank), settle_ns);
}

static void drive(struct lines *lines, enum bank bank, int64_t settle_ns)
{
	if (lines->wired & bank_signals(bank) && begin(lines))
		end(lines, lines->port->drive(lines->port, bank, lines->levels), settle_ns);
}

int lines_rest(struct lines *lines)
{
	lines->err = 0;
	lines->reading = lines->rests_reading;
	lines->levels = (lines->levels & KEPT_AT_REST) | HIGH_AT_REST;
	if (lines->reading)
		lines->levels &= ~SIGNAL_BIT(SIGNAL_DIR);
	lines_not_before(lines, lines_now_ns(lines) + REST_NS);

	release(lines, BANK_DATA, REST_NS);
	for (enum bank bank = BANK_DATA + 1; bank < BANK_COUNT; bank++)
		drive(lines, bank, REST_NS);
	if (!lines->reading)
		drive(lines, BANK_DATA, REST_NS);
	return lines->err;
}

void lines_set(struct lines *lines, enum bank bank, uint32_t signals, uint32_t levels,
	       int64_t settle_ns)
{
	uint32_t changes = (lines->levels ^ levels) & signals & lines->wired;

	assert(!(signals & ~bank_signals(bank)));
	if (!changes || !begin(lines))
		return;
	lines->levels ^= changes;
	end(lines, lines->port->set(lines->port, bank, lines->levels), settle_ns);
}

/* A failure stops a cycle where it is, and lines_rest() comes next. */
static bool is_in_cycle(const struct lines *lines)
{
	return !lines->err && (lines->levels ^ HIGH_AT_REST) & bank_signals(BANK_STROBES);
}

void lines_turn_to_read(struct lines *lines)
{
	assert(!is_in_cycle(lines));
	if (lines->reading)
		return;
	lines->reading = true;
	release(lines, BANK_DATA, TURN_NS);
	lines_set(lines, BANK_DIR, SIGNAL_BIT(SIGNAL_DIR), 0, TURN_NS);
}

void lines_turn_to_write(struct lines *lines, uint8_t data)
{
	assert(!is_in_cycle(lines));
	if (!lines->reading)
		return;
	lines->reading = lines->rests_reading = false;
	lines_not_before(lines, lines->changed_ns + TURN_NS);
	lines_set(lines, BANK_DIR, SIGNAL_BIT(SIGNAL_DIR), SIGNAL_BIT(SIGNAL_DIR), TURN_NS);
	lines->levels = (lines->levels & ~SIGNALS_DATA) | data;
	drive(lines, BANK_DATA, TURN_NS);
}

uint8_t lines_sample(struct lines *lines)
{
	uint8_t data = 0;

	assert(lines->reading);
	if (begin(lines))
		lines->err = lines->port->sample(lines->port, &data);
	return data;
}

void lines_send(struct lines *lines, const struct spi_message *message)
{
	if (begin(lines))
		end(lines, lines->port->send(lines->port, message), REST_NS);
}
