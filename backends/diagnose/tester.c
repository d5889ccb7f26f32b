#include "backends/diagnose/tester.h"

#include <errno.h>
#include <sys/param.h>

#include "backends/diagnose/predict.h"

/* So many that a line which picks up noise does not pass for steady. */
#define SAMPLES 32
/* On an I2C expander those would take all the time there is. */
#define SLOW_SAMPLES 4
#define SLOW_LISTEN_NS (2 * NS_PER_MS)
#define SLOW_AFTER_LISTENS 4
#define PATIENCE_TIMES 8

void tester_init(struct tester *tester, const struct display_config *config, struct bus *bus,
		 int64_t deadline_ns)
{
	const struct wiring *wiring = &config->wiring;

	*tester = (struct tester){
		.config = config,
		.diagnostics = config->module.controller->diagnostics,
		.bus = bus,
		.strobes = wiring->bus == BUS_PARALLEL4 ? 2 : 1,
		.patience_us = MAX(config->module.waits.command_us * PATIENCE_TIMES,
				   MAX(wiring->byte_us, wiring->command_us)),
		.deadline_ns = deadline_ns,
	};
	suspects_init(&tester->suspects, wiring->wired & ~DIAGNOSE_UNTESTABLE);
}

static bool may_go_on(struct tester *tester)
{
	if (!tester->err && bus_now_ns(tester->bus) > tester->deadline_ns)
		tester->err = -ETIME;
	return !tester->err;
}

void tester_write(struct tester *tester, enum bus_op_kind kind, uint8_t byte)
{
	uint8_t last = tester->strobes == 2 ? byte << 4 : byte;

	if (!may_go_on(tester))
		return;
	tester->err = bus_write(tester->bus, &(struct bus_op){ .kind = kind, .byte = byte }, 1);
	tester->held = (struct bus_levels){ last, ~last };
}

static struct bus_levels sample(struct tester *tester, struct bus_cycle cycle, int samples)
{
	struct bus_levels levels = { 0 };

	if (may_go_on(tester))
		tester->err = bus_listen(tester->bus, cycle, samples, &levels);
	return levels;
}

struct bus_levels tester_listen(struct tester *tester, struct bus_cycle cycle)
{
	bool slow = tester->slow_listens >= SLOW_AFTER_LISTENS;
	int64_t start_ns = bus_now_ns(tester->bus);
	struct bus_levels levels = sample(tester, cycle, slow ? SLOW_SAMPLES : SAMPLES);

	if (slow || bus_now_ns(tester->bus) - start_ns > SLOW_LISTEN_NS)
		tester->slow_listens++;
	else
		tester->slow_listens = 0;
	if (tester->err)
		return levels;
	suspects_weigh(&tester->suspects, levels, tester->held);
	for_each_suspect(suspect, &tester->suspects) {
		struct bus_levels forced;

		if (suspect->refuted || suspect->fault.kind != SIM_LINES_SHORTED)
			continue;
		forced = predict_listening(tester->config, suspect, cycle, levels).forced;
		suspect->refuted = forced.high & ~levels.high || forced.low & ~levels.low;
	}
	return levels;
}

struct bus_levels tester_read(struct tester *tester, bool data)
{
	const struct bus_cycle cycle = { .data = data, .read = true, .strobe = true };
	struct bus_levels byte = tester_listen(tester, cycle), second;

	if (tester->strobes == 1)
		return byte;
	second = tester_listen(tester, cycle);
	return (struct bus_levels){ byte.high | second.high >> 4, byte.low | second.low >> 4 };
}

void tester_wait(struct tester *tester)
{
	if (may_go_on(tester))
		bus_pause(tester->bus, tester->patience_us * NS_PER_US);
}

bool tester_sees_busy(struct tester *tester)
{
	const struct bus_cycle cycle = { .read = true, .strobe = true };
	uint8_t busy_when_set = tester->config->module.controller->signalling.busy_when_set;
	uint8_t status = sample(tester, cycle, 1).high, ready = tester->diagnostics->ready;

	if (tester->strobes == 2)
		sample(tester, cycle, 1);
	return !tester->err && ((status ^ busy_when_set) & ready) != ready;
}
