#include "backends/diagnose/experiment.h"

/* In rising order of what it says for the fault. */
enum outcome {
	OUTCOME_FAILED,
	OUTCOME_UNKNOWN, /* It cannot be made through the fault, or it read no RAM back. */
	OUTCOME_OBEYED,
};

struct trial {
	struct tester *tester;
	struct sim_wiring_fault fault; /* An open line is taken to be stuck, at the module... */
	uint8_t unreadable;	       /* ...and to give the host anything. */
	uint8_t flipped;	       /* Sent inverted, where that makes no difference. */
};

/* The bits of a byte that travel on these lines. */
static uint8_t bits_on(const struct tester *tester, uint8_t lines)
{
	return tester->strobes == 2 ? lines | lines >> 4 : lines;
}

static uint8_t carry_lines(const struct trial *trial, uint8_t levels)
{
	return sim_wires_carry(&trial->fault, (struct sim_lines){ SIGNALS_DATA, levels }).levels;
}

/* What a byte becomes on its way to the module, or from it. */
static uint8_t carry(const struct trial *trial, uint8_t byte)
{
	if (trial->tester->strobes == 1)
		return carry_lines(trial, byte);
	return (carry_lines(trial, byte) & 0xf0) | carry_lines(trial, byte << 4) >> 4;
}

/* Returns what to send so that the step's byte arrives, or -1 if nothing would. */
static int encode(const struct trial *trial, const struct step *step)
{
	for (int change = 0; change <= UINT8_MAX; change++) {
		uint8_t sent = carry(trial, step->byte) ^ change ^ trial->flipped;

		if (!((carry(trial, sent) ^ step->byte) & step->mask))
			return sent;
	}
	return -1;
}

static bool is_possible(const struct trial *trial, const struct step *steps)
{
	for (; steps->kind != STEP_END; steps++)
		if (steps->kind < STEP_STATUS && encode(trial, steps) < 0)
			return false;
	return true;
}

static void send_step(struct trial *trial, const struct step *step)
{
	uint8_t byte = encode(trial, step);

	for (int i = 0; i <= step->repeats; i++) {
		if (step->kind == STEP_NIBBLE)
			tester_write(trial->tester, BUS_NIBBLE, byte >> 4);
		else
			tester_write(trial->tester,
				     step->kind == STEP_DATA ? BUS_DATA : BUS_COMMAND, byte);
		tester_wait(trial->tester);
	}
}

static bool reads_as_expected(struct trial *trial, const struct step *step)
{
	uint8_t least = carry(trial, step->byte & step->mask);
	uint8_t most = carry(trial, step->byte | ~step->mask);
	uint8_t must_be_high = least & ~trial->unreadable, must_be_low = ~most & ~trial->unreadable;
	struct bus_levels levels = tester_read(trial->tester, step->kind == STEP_FETCH);

	tester_wait(trial->tester);
	return !(must_be_high & ~levels.high) && !(must_be_low & ~levels.low);
}

static enum outcome run_steps(struct trial *trial, const struct step *steps)
{
	enum outcome outcome = OUTCOME_UNKNOWN;

	for (; steps->kind != STEP_END; steps++) {
		if (steps->kind < STEP_STATUS)
			send_step(trial, steps);
		else if (!reads_as_expected(trial, steps))
			return steps->kind == STEP_PROVIDED ? OUTCOME_UNKNOWN : OUTCOME_FAILED;
		if (steps->kind == STEP_FETCH)
			outcome = OUTCOME_OBEYED;
	}
	return outcome;
}

static enum outcome run_experiment(struct trial *trial, const struct step *steps)
{
	const struct tester *tester = trial->tester;
	const struct step *const *opening =
		tester->diagnostics->openings[tester->config->wiring.bus];

	if (!is_possible(trial, steps))
		return OUTCOME_UNKNOWN;
	if (!opening)
		return run_steps(trial, steps);
	for (; *opening; opening++) {
		if (!is_possible(trial, *opening))
			return OUTCOME_UNKNOWN;
		bus_pause(tester->bus, tester->diagnostics->stray_command_us * NS_PER_US);
		if (run_steps(trial, *opening) != OUTCOME_FAILED)
			return run_steps(trial, steps);
	}
	return OUTCOME_FAILED;
}

static enum outcome run_each(struct trial *trial)
{
	const struct step *const *experiment = trial->tester->diagnostics->experiments;
	enum outcome best = OUTCOME_UNKNOWN;

	for (; *experiment; experiment++) {
		enum outcome outcome = run_experiment(trial, *experiment);

		if (outcome == OUTCOME_FAILED)
			return outcome;
		if (outcome > best)
			best = outcome;
	}
	return best;
}

/* A dead line may have either level. One that leads to a control pin may not. */
static enum outcome run_all(struct trial *trial)
{
	enum outcome outcome;

	trial->flipped = 0;
	outcome = run_each(trial);
	if (outcome == OUTCOME_FAILED || trial->fault.kind != SIM_LINE_STUCK)
		return outcome;
	trial->flipped = bits_on(trial->tester, SIGNAL_BIT(trial->fault.line));
	return run_each(trial);
}

void experiment_with(struct tester *tester, struct suspect *suspect)
{
	struct trial trial = { tester, suspect->fault, bits_on(tester, suspect_loose_line(suspect)),
			       0 };
	enum outcome outcome;

	if (trial.unreadable)
		trial.fault.kind = SIM_LINE_STUCK;
	outcome = run_all(&trial);
	if (trial.unreadable && outcome == OUTCOME_FAILED) {
		trial.fault.high = !trial.fault.high;
		outcome = run_all(&trial);
	}
	suspect->failed = outcome == OUTCOME_FAILED && !tester->err;
	suspect->confirmed = outcome == OUTCOME_OBEYED;
}
