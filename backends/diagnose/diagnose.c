/*
 * Diagnosis is by elimination. Every single fault starts as a suspect, and is dropped only when
 * the module does something that it could not do with that fault.
 */
#include "backends/diagnose/diagnose.h"

#include <assert.h>
#include <errno.h>

#include "backends/diagnose/busy.h"
#include "backends/diagnose/experiment.h"
#include "backends/diagnose/listen.h"
#include "backends/diagnose/predict.h"
#include "backends/driver.h"

#define POWER_UP_NS (50 * NS_PER_MS)
/* Lines that take longer over one pass leave no time for a second. */
#define REPEAT_WITHIN_NS (DIAGNOSE_LIMIT_S * NS_PER_S / 4)

/* Such as /CE stuck low. */
static bool changes_no_cycle(const struct tester *tester, const struct suspect *suspect)
{
	const struct suspect *sound = &tester->suspects.all[0];
	const struct bus_levels unknown = { 0 };

	if (suspect->lines & (SIGNALS_DATA | PIN(DIR)))
		return false;
	for (int i = 0; i < 8; i++) {
		struct bus_cycle cycle = { i & 1, i & 2, i & 4 };

		if (predict_listening(tester->config, suspect, cycle, unknown).reactions !=
		    predict_listening(tester->config, sound, cycle, unknown).reactions)
			return false;
	}
	return true;
}

static enum verdict talk_to_module(struct tester *tester)
{
	struct suspect *sound = &tester->suspects.all[0];

	experiment_with(tester, sound);
	if (suspect_remains(sound))
		return VERDICT_SOUND;
	busy_weigh(tester);
	for_each_suspect(suspect, &tester->suspects)
		if (suspect_remains(suspect) && suspect_spares_controls(suspect))
			experiment_with(tester, suspect);
	return VERDICT_WRONG;
}

static enum verdict test_wires(struct tester *tester, bool lit, struct diagnosis *diagnosis)
{
	struct channel channel = { .config = tester->config, .bus = tester->bus };
	enum verdict verdict;

	tester->err = bus_set_level(tester->bus, SIGNAL_BACKLIGHT, lit);
	bus_pause(tester->bus, POWER_UP_NS);
	if (!tester->err)
		tester->err = channel_reset(&channel);
	verdict = listen_to_module(tester, diagnosis);
	if (verdict == VERDICT_SOUND)
		verdict = talk_to_module(tester);
	for_each_suspect(suspect, &tester->suspects)
		if (verdict != VERDICT_SOUND && changes_no_cycle(tester, suspect))
			suspect->failed = true;
	return verdict;
}

static void measure(struct tester *tester, struct diagnosis *diagnosis)
{
	const struct diagnostics *diagnostics = tester->diagnostics;

	busy_measure(tester, diagnosis);
	if (tester->err || !diagnostics->measure_ram)
		return;
	diagnosis->ram_kib = diagnostics->measure_ram(tester->config, tester->bus);
	if (diagnosis->ram_kib < 0)
		tester->err = diagnosis->ram_kib;
}

int diagnose_module(const struct display_config *config, struct bus *bus,
		    struct diagnosis *diagnosis)
{
	int64_t start_ns = bus_now_ns(bus), deadline_ns = start_ns + DIAGNOSE_LIMIT_S * NS_PER_S;
	struct tester tester;

	assert(config->wiring.read && config->wiring.untested);
	*diagnosis = (struct diagnosis){ 0 };
	tester_init(&tester, config, bus, deadline_ns);
	diagnosis->verdict = test_wires(&tester, false, diagnosis);
	/* The daemon uses both levels of the backlight, and another line may be shorted to it. */
	if (diagnosis->verdict == VERDICT_SOUND && !tester.err &&
	    config->wiring.wired & PIN(BACKLIGHT) &&
	    bus_now_ns(bus) - start_ns < REPEAT_WITHIN_NS) {
		tester_init(&tester, config, bus, deadline_ns);
		diagnosis->verdict = test_wires(&tester, true, diagnosis);
	}
	if (diagnosis->verdict == VERDICT_SOUND)
		measure(&tester, diagnosis);
	else
		suspects_conclude(&tester.suspects, diagnosis);
	if (tester.err != -ETIME)
		return tester.err;
	*diagnosis = (struct diagnosis){ .verdict = VERDICT_TOO_SLOW };
	return 0;
}
