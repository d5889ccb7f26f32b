#include "backends/diagnose/listen.h"

#include "backends/diagnose/predict.h"
#include "common/array.h"

/*
 * A floating control pin shows each of its levels in so many. With one more, the strobes could
 * fill a row of an ST7920's RAM with FF, which reads like silence.
 */
#define REPEATS 15

enum state {
	BEFORE_COMMAND,
	BEFORE_DATA,
	BEFORE_STATUS,
	BEFORE_FETCH,
	IN_COMMAND,
	IN_DATA,
	IN_STATUS, /* Reads come last, since a floating bus may keep the answer. */
	IN_FETCH,
	STATE_COUNT,
};

struct record {
	struct bus_levels each[2 * REPEATS];
	int count;
	struct bus_levels always;
	uint8_t ever_steady;
	bool complete;
};

struct listening {
	struct tester *tester;
	struct record records[STATE_COUNT];
};

static struct bus_cycle cycle_of(enum state state)
{
	return (struct bus_cycle){ .data = state & 1, .read = state & 2, .strobe = state & 4 };
}

static struct prediction predict(const struct listening *listening, const struct suspect *suspect,
				 enum state state)
{
	return predict_listening(listening->tester->config, suspect, cycle_of(state),
				 listening->records[state].always);
}

/* The data lines that, with this fault, show whether the module drives. */
static uint8_t witnesses(const struct listening *listening, const struct suspect *suspect)
{
	uint8_t lines = listening->tester->config->wiring.wired & SIGNALS_DATA;

	if (suspect->fault.kind == SIM_NO_MODULE)
		return lines;
	return lines &
	       ~(suspect_spares_controls(suspect) ? suspect_loose_line(suspect) : suspect->lines);
}

/* The first levels that were seen with this reaction and no other. NULL if there are none. */
static const struct bus_levels *first_with(const struct listening *listening,
					   const struct suspect *suspect, unsigned int reaction)
{
	for (enum state state = 0; state < STATE_COUNT; state++)
		if (listening->records[state].count &&
		    (predict(listening, suspect, state).reactions & REACTIONS_HEARD) == reaction)
			return &listening->records[state].each[0];
	return NULL;
}

static bool resembles_status(const struct diagnostics *diagnostics, struct bus_levels levels,
			     uint8_t lines, int tolerance)
{
	for (size_t i = 0; i < ARRAY_SIZE(diagnostics->idle_statuses); i++) {
		uint8_t status = diagnostics->idle_statuses[i];
		uint8_t right = (levels.high & status) | (levels.low & ~status);

		if (__builtin_popcount(lines & diagnostics->idle_mask & ~right) <= tolerance)
			return true;
	}
	return false;
}

/*
 * Whether the module drove these levels, given those of a quiet bus or NULL. Outside a read it
 * takes more to say so, or a floating bus that drifts would raise the alarm.
 */
static bool is_answer(const struct diagnostics *diagnostics, enum state state,
		      struct bus_levels levels, const struct bus_levels *quiet, uint8_t lines)
{
	bool is_status = resembles_status(diagnostics, levels, lines, 0);
	uint8_t changed;

	if (!quiet)
		return is_status;
	changed = lines & ((levels.high & ~quiet->high) | (levels.low & ~quiet->low));
	if (state >= IN_STATUS)
		return changed;
	if (diagnostics->idle_mask && is_status)
		return true;
	return __builtin_popcount(changed) >= 2 && resembles_status(diagnostics, levels, lines, 1);
}

static bool was_answered(const struct listening *listening, const struct suspect *suspect,
			 enum state state, unsigned int quiet_reaction)
{
	const struct bus_levels *quiet = first_with(listening, suspect, quiet_reaction);
	const struct record *record = &listening->records[state];

	for (int i = 0; i < record->count; i++)
		if (is_answer(listening->tester->diagnostics, state, record->each[i], quiet,
			      witnesses(listening, suspect)))
			return true;
	return false;
}

static bool refutes(const struct listening *listening, const struct suspect *suspect,
		    enum state state)
{
	const struct record *record = &listening->records[state];
	unsigned int reactions = predict(listening, suspect, state).reactions;
	unsigned int heard = reactions & REACTIONS_HEARD;
	bool audible = heard & REACTION_STATUS ||
		       (heard & REACTION_DATA && listening->tester->diagnostics->fetches_ram);

	if (heard == REACTION_SILENT || heard == REACTION_CUT_OFF)
		return was_answered(listening, suspect, state, heard);
	if (!record->complete || !audible || reactions & REACTION_RESET)
		return false;
	return witnesses(listening, suspect) & ~record->ever_steady ||
	       !was_answered(listening, suspect, state, REACTION_SILENT);
}

static void weigh(struct listening *listening, enum state state)
{
	for_each_suspect(suspect, &listening->tester->suspects)
		suspect->refuted = suspect->refuted || refutes(listening, suspect, state);
}

/* Makes one transfer. Returns false if the module drove the bus unasked. */
static bool listen_once(struct listening *listening, enum state state, bool last)
{
	struct tester *tester = listening->tester;
	struct record *record = &listening->records[state];
	const struct suspect *sound = &tester->suspects.all[0];
	int strobes = state >= IN_COMMAND ? tester->strobes : 1;

	if (record->count == 0)
		record->always = (struct bus_levels){ 0xff, 0xff };
	while (strobes--) {
		struct bus_levels levels = tester_listen(tester, cycle_of(state));

		record->each[record->count++] = levels;
		record->always.high &= levels.high;
		record->always.low &= levels.low;
		record->ever_steady |= levels.high | levels.low;
	}
	tester_wait(tester);
	record->complete = last;
	if (tester->err)
		return true;
	if (state < IN_STATUS && was_answered(listening, sound, state, REACTION_SILENT)) {
		for (enum state earlier = 0; earlier < IN_STATUS; earlier++)
			if (listening->records[earlier].count)
				weigh(listening, earlier);
		return false;
	}
	if (last)
		weigh(listening, state);
	return true;
}

/* Returns false as soon as the module drives the bus unasked. */
static bool listen_to_all(struct listening *listening)
{
	/*
	 * These take turns, since a pin that floats may move only when another does. They go to and
	 * fro, so that a module which takes them for strobes does not always meet the same nibble.
	 */
	for (int i = 1; i <= REPEATS; i++)
		for (enum state state = 0; state < IN_COMMAND; state++)
			if (!listen_once(listening, i % 2 ? state : BEFORE_FETCH - state,
					 i == REPEATS))
				return false;
	for (enum state state = IN_COMMAND; state < STATE_COUNT; state++)
		for (int i = 1; i <= REPEATS; i++)
			if (!listen_once(listening, state, i == REPEATS))
				return false;
	return true;
}

static bool gave_exact_status(const struct listening *listening, uint8_t lines)
{
	const struct diagnostics *diagnostics = listening->tester->diagnostics;

	return diagnostics->idle_mask &&
	       resembles_status(diagnostics, listening->records[IN_STATUS].always, lines, 0);
}

/* The lines on which one transfer of the record differed from another. */
static uint8_t variations(const struct record *record, int strobes)
{
	uint8_t lines = 0;

	for (int i = strobes; i < record->count; i++)
		lines |= record->each[i].high ^ record->each[i - strobes].high;
	return lines;
}

/* With RS or C/D held, both kinds of read give the status, or both give the next byte of RAM. */
static void compare_reads(struct listening *listening)
{
	struct tester *tester = listening->tester;
	const struct record *status = &listening->records[IN_STATUS];
	struct bus_levels data = listening->records[IN_FETCH].always;
	uint8_t differing = (status->always.high ^ data.high) | (status->always.low ^ data.low);
	uint8_t varying = variations(status, tester->strobes);

	for_each_suspect(suspect, &tester->suspects) {
		unsigned int heard = predict(listening, suspect, IN_STATUS).reactions;
		uint8_t lines = witnesses(listening, suspect) & ~tester->diagnostics->blinking;
		bool gives_data = (heard & ~REACTION_STATUS) == REACTION_DATA;

		if (heard == REACTION_DATA && gave_exact_status(listening, lines))
			suspect->failed = true;
		if (heard != predict(listening, suspect, IN_FETCH).reactions ||
		    !(differing & lines))
			continue;
		if (heard == REACTION_STATUS || (gives_data && !(varying & lines)))
			suspect->failed = true;
	}
}

/* The other data lines that did just as this one did, until the first read. */
static uint8_t twins_of(const struct listening *listening, uint8_t line)
{
	uint8_t twins = listening->tester->config->wiring.wired & SIGNALS_DATA & ~line;

	for (enum state state = 0; state < IN_STATUS; state++) {
		struct bus_levels always = listening->records[state].always;

		twins &= always.high & line ? always.high : ~always.high;
		twins &= always.low & line ? always.low : ~always.low;
	}
	return twins;
}

/*
 * On a bus that floats high, a line that is low in every read looks just like one that is shorted
 * to /RD. Sound wiring has such lines, so they cannot be a reason to stop.
 */
static bool forbids_writing(const struct listening *listening, const struct suspect *suspect)
{
	uint8_t line = suspect->lines & SIGNALS_DATA;

	if (!suspect_remains(suspect) || !predict_contention(listening->tester->config, suspect))
		return false;
	return suspect->fault.kind != SIM_LINES_SHORTED || !line || !twins_of(listening, line) ||
	       (gave_exact_status(listening, ~line) && !gave_exact_status(listening, SIGNALS_DATA));
}

static uint8_t find_odd_line(const struct listening *listening)
{
	uint8_t lines = listening->tester->config->wiring.wired & SIGNALS_DATA;

	for (int i = 0; i <= SIGNAL_D7; i++) {
		uint8_t line = SIGNAL_BIT(i), others = lines & ~line & ~twins_of(listening, line);

		if (lines & line && __builtin_popcount(others) == 1)
			return others;
	}
	return 0;
}

enum verdict listen_to_module(struct tester *tester, struct diagnosis *diagnosis)
{
	struct listening listening = { .tester = tester };
	bool orderly = listen_to_all(&listening), may_work = false, unsafe = false;

	diagnosis->at_rest = listening.records[BEFORE_COMMAND].each[0];
	diagnosis->status = listening.records[IN_STATUS].each[0];
	if (!orderly)
		return VERDICT_UNASKED;
	compare_reads(&listening);
	tester->suspects.odd_line = find_odd_line(&listening);
	for_each_suspect(suspect, &tester->suspects) {
		if (suspect->fault.kind == SIM_NO_MODULE && !suspect->refuted)
			return VERDICT_SILENT;
		may_work |= !suspect->refuted;
		unsafe |= forbids_writing(&listening, suspect);
	}
	if (may_work && !unsafe)
		return VERDICT_SOUND;
	for_each_suspect(suspect, &tester->suspects)
		suspect->failed |= suspect_spares_controls(suspect);
	return VERDICT_UNSAFE;
}
