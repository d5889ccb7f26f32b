#include "backends/diagnose/busy.h"

#include <limits.h>
#include <sys/param.h>

#include "backends/diagnose/predict.h"

/* A T6963C stalls only now and then. */
#define MEASURING_ROUNDS 100
#define WEIGHING_ROUNDS 16

/* Each time is taken so that being descheduled cannot make the chip look slow. */
static void time_write(struct tester *tester, enum bus_op_kind kind, uint8_t byte,
		       struct busy_time *time)
{
	int64_t written_ns;
	int waited_us = 0;
	bool busy = true;

	tester_write(tester, kind, byte);
	written_ns = bus_now_ns(tester->bus);
	while (busy && waited_us <= tester->patience_us) {
		int64_t look_ns = bus_now_ns(tester->bus);
		int took_us;

		waited_us = (int)((look_ns - written_ns) / NS_PER_US);
		busy = tester_sees_busy(tester);
		took_us = (int)howmany(bus_now_ns(tester->bus) - look_ns, NS_PER_US);
		time->resolution_us = MIN(time->resolution_us, took_us);
		if (busy)
			time->seen_us = MAX(time->seen_us, waited_us);
	}
}

void busy_measure(struct tester *tester, struct diagnosis *diagnosis)
{
	const struct diagnostics *diagnostics = tester->diagnostics;

	diagnosis->data = diagnosis->command = (struct busy_time){ .resolution_us = INT_MAX };
	for (int i = 0; i < MEASURING_ROUNDS; i++) {
		time_write(tester, BUS_DATA, diagnostics->timed_data, &diagnosis->data);
		time_write(tester, BUS_DATA, diagnostics->timed_data, &diagnosis->data);
		time_write(tester, BUS_COMMAND, diagnostics->timed_command, &diagnosis->command);
	}
}

static bool turns_busy(struct tester *tester, uint8_t command)
{
	struct bus_levels at_once, later;

	tester_write(tester, BUS_COMMAND, command);
	at_once = tester_read(tester, false);
	tester_wait(tester);
	later = tester_read(tester, false);
	return tester->diagnostics->ready &
	       ((later.high & ~at_once.high) | (later.low & ~at_once.low));
}

static unsigned int reactions_to(const struct tester *tester, const struct suspect *suspect,
				 bool read, bool strobe)
{
	const struct bus_cycle cycle = { .read = read, .strobe = strobe };

	return predict_listening(tester->config, suspect, cycle, (struct bus_levels){ 0 })
		.reactions;
}

/*
 * Whether a command of all zeroes would reset the chip, and so not get through. An odd line may be
 * floating, and resets that come and go look like a chip that is busy.
 */
static bool resets_with_zeroes(const struct tester *tester, const struct suspect *suspect)
{
	return suspect->lines & PIN(RESET) &&
	       suspect->lines & SIGNALS_DATA & ~tester->suspects.odd_line &&
	       suspect->fault.kind != SIM_NO_MODULE && !suspect->fault.high;
}

/* Whether the status can be read, and yet no write reaches a running chip. */
static bool deafens(const struct tester *tester, const struct suspect *suspect)
{
	unsigned int writing = reactions_to(tester, suspect, false, true) |
			       reactions_to(tester, suspect, true, false);

	if (suspect->lines & (SIGNALS_DATA | PIN(DIR)) || suspect->fault.kind == SIM_LINE_OPEN ||
	    (reactions_to(tester, suspect, true, true) & REACTIONS_HEARD) != REACTION_STATUS)
		return false;
	return writing & REACTION_RESET ||
	       !(writing & (REACTION_TAKES_COMMAND | REACTION_TAKES_DATA));
}

void busy_weigh(struct tester *tester)
{
	bool takes_command = false, takes_zeroes = false;

	for (int i = 0; i < WEIGHING_ROUNDS; i++) {
		takes_command |= turns_busy(tester, tester->diagnostics->timed_command);
		takes_zeroes |= turns_busy(tester, 0);
	}
	for_each_suspect(suspect, &tester->suspects)
		if ((takes_command && deafens(tester, suspect)) ||
		    (takes_zeroes && resets_with_zeroes(tester, suspect)))
			suspect->failed = true;
}
