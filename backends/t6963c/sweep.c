/*
 * Changes are written in runs, each of which begins by setting the pointer, unless it can begin
 * where the pointer was left. Mixing ways within a run never pays, as a byte in auto mode is the
 * cheapest write of all. So a run is either all in auto mode, or all single writes, of which the
 * last may give way to bit commands. One pass over the changed bytes finds the cheapest runs.
 */
#include "backends/t6963c/sweep.h"

#include <limits.h>
#include <sys/param.h>

/* Dearer than any plan, with room left to add the dearest gap. */
#define IMPOSSIBLE (INT_MAX / 3)

enum way { WAY_SINGLE, WAY_AUTO, WAY_BITS, WAY_COUNT };

/* How the cheapest plans that end with one changed byte reach it. */
struct step {
	uint16_t address : 13;
	uint16_t single_joins : 1, auto_joins : 1; /* They continue the run of the byte before. */
	uint8_t before; /* The cheapest way to have written the byte before. */
	/* Filled in once the best plan is known. */
	uint8_t way : 2, joins : 1;
};

struct search {
	const struct t6963c_chip *chip;
	struct costs costs;
	int totals[WAY_COUNT]; /* So far, by the way that the latest byte is written. */
	int previous;	       /* The address of that byte. */
};

static int next_change(const uint8_t *held, const uint8_t *wanted, int at, int length)
{
	while (at + 8 <= length && held[at] == wanted[at] && memcmp(held + at, wanted + at, 8) == 0)
		at += 8;
	while (at < length && held[at] == wanted[at])
		at++;
	return at;
}

static enum way cheapest(const int totals[WAY_COUNT])
{
	enum way way = totals[WAY_AUTO] < totals[WAY_SINGLE] ? WAY_AUTO : WAY_SINGLE;

	return totals[WAY_BITS] < totals[way] ? WAY_BITS : way;
}

static int aim_cost(struct costs costs)
{
	return 2 * costs.data + costs.command;
}

static int byte_cost(struct costs costs, enum way way)
{
	return way == WAY_AUTO ? costs.data : costs.data + costs.command;
}

/* The cost of reaching a new run's first change: by aiming, or by writing up from the pointer. */
static int opening_cost(const struct search *search, int address, enum way way)
{
	int pointer = search->chip->pointer, aim = aim_cost(search->costs);

	if (pointer <= search->previous || pointer > address)
		return aim;
	return MIN(aim, (address - pointer) * byte_cost(search->costs, way));
}

static struct step advance(struct search *search, int address, uint8_t changed_bits)
{
	struct costs costs = search->costs;
	int *totals = search->totals, gap = address - search->previous - 1;
	enum way before = cheapest(totals);
	int single = totals[before] + opening_cost(search, address, WAY_SINGLE);
	int stream = totals[before] + opening_cost(search, address, WAY_AUTO) + 2 * costs.command;
	struct step step = { .address = address, .before = before };

	step.single_joins = totals[WAY_SINGLE] + gap * byte_cost(costs, WAY_SINGLE) < single;
	step.auto_joins = totals[WAY_AUTO] + gap * costs.data <= stream;
	if (step.single_joins)
		single = totals[WAY_SINGLE] + gap * byte_cost(costs, WAY_SINGLE);
	if (step.auto_joins)
		stream = totals[WAY_AUTO] + gap * costs.data;

	totals[WAY_SINGLE] = single + byte_cost(costs, WAY_SINGLE);
	totals[WAY_AUTO] = stream + costs.data;
	/* Two bit commands are never cheaper than one write. */
	totals[WAY_BITS] = powerof2(changed_bits) ? single + costs.command : IMPOSSIBLE;
	search->previous = address;
	return step;
}

/* Returns how many bytes change. steps may be NULL. */
static int run_search(struct search *search, struct t6963c_stretch wanted, struct step *steps)
{
	const uint8_t *held = &search->chip->ram[wanted.start];
	int count = 0, at = 0;

	search->totals[WAY_SINGLE] = search->totals[WAY_AUTO] = IMPOSSIBLE;
	search->totals[WAY_BITS] = 0;
	search->previous = wanted.start - 1;
	while ((at = next_change(held, wanted.bytes, at, wanted.length)) < wanted.length) {
		struct step step = advance(search, wanted.start + at, held[at] ^ wanted.bytes[at]);

		if (steps)
			steps[count] = step;
		count++;
		at++;
	}
	return count;
}

int t6963c_sweep_cost(const struct t6963c_chip *chip, struct costs costs,
		      struct t6963c_stretch wanted)
{
	struct search search = { .chip = chip, .costs = costs };

	run_search(&search, wanted, NULL);
	return search.totals[cheapest(search.totals)];
}

static void trace_back(struct step *steps, int count, enum way way)
{
	for (int i = count - 1; i >= 0; i--) {
		steps[i].way = way;
		steps[i].joins = way == WAY_AUTO ? steps[i].auto_joins : steps[i].single_joins;
		if (!steps[i].joins)
			way = steps[i].before;
		else if (way == WAY_BITS)
			way = WAY_SINGLE;
	}
}

static void write_single(struct t6963c_chip *chip, struct plan *plan, uint8_t command)
{
	plan_data(plan, T6963C_READY, chip->ram[chip->pointer]);
	t6963c_command(plan, command);
}

/* Writes from start to the last byte of the run that begins with this step. */
static void write_run(struct t6963c_chip *chip, struct plan *plan, struct t6963c_stretch wanted,
		      const struct step *step, const struct step *end, int start)
{
	uint8_t changed_bits;

	while (step + 1 < end && step[1].joins)
		step++;
	changed_bits = chip->ram[step->address] ^ wanted.bytes[step->address - wanted.start];
	memcpy(&chip->ram[start], &wanted.bytes[start - wanted.start], step->address + 1 - start);
	if (step->way == WAY_AUTO) {
		t6963c_stream(chip, plan, start, step->address + 1);
		return;
	}
	for (t6963c_aim(chip, plan, start); chip->pointer < step->address; chip->pointer++)
		write_single(chip, plan, T6963C_WRITE_AND_ADVANCE);
	/* The pointer stays: the byte most likely to change next is the one that just did. */
	if (step->way == WAY_SINGLE)
		write_single(chip, plan, T6963C_WRITE_AND_STAY);
	else
		t6963c_command(plan, (chip->ram[chip->pointer] & changed_bits ? T6963C_SET_BIT
									      : T6963C_CLEAR_BIT) |
					     __builtin_ctz(changed_bits));
}

/* The run that begins where the pointer was left, if any. It has to be written first. */
static const struct step *run_at_pointer(const struct t6963c_chip *chip, struct costs costs,
					 const struct step *step, const struct step *end)
{
	while (step < end && step->address < chip->pointer)
		step++;
	if (step == end || step->joins ||
	    (step->address - chip->pointer) * byte_cost(costs, step->way) >= aim_cost(costs))
		return NULL;
	return step;
}

void t6963c_sweep(struct t6963c_chip *chip, struct plan *plan, struct t6963c_stretch wanted)
{
	struct search search = { .chip = chip, .costs = plan->costs };
	struct step steps[T6963C_MAX_RAM];
	int count = run_search(&search, wanted, steps);
	const struct step *end = steps + count, *first = NULL;

	trace_back(steps, count, cheapest(search.totals));
	if (chip->pointer >= wanted.start)
		first = run_at_pointer(chip, plan->costs, steps, end);
	if (first)
		write_run(chip, plan, wanted, first, end, chip->pointer);
	for (const struct step *step = steps; step < end; step++)
		if (!step->joins && step != first)
			write_run(chip, plan, wanted, step, end, step->address);
}
