#include "backends/diagnose/suspects.h"

void suspects_init(struct suspects *suspects, uint32_t lines)
{
	struct sim_wiring_fault faults[WIRING_FAULTS_MAX];
	size_t count = wiring_faults_list(lines, faults);

	*suspects = (struct suspects){ .count = 1 + count };
	for (size_t i = 0; i < count; i++)
		suspects->all[1 + i] = (struct suspect){
			.fault = faults[i],
			.lines = sim_wires_at_fault(&faults[i]) & lines,
		};
}

uint8_t suspect_loose_line(const struct suspect *suspect)
{
	enum sim_wiring_fault_kind kind = suspect->fault.kind;

	if (kind == SIM_LINE_OPEN ||
	    (kind == SIM_LINES_SWAPPED && !suspect_spares_controls(suspect)))
		return suspect->lines & SIGNALS_DATA;
	return 0;
}

static bool contradicts(struct bus_levels levels, const struct suspect *suspect)
{
	const struct sim_wiring_fault *fault = &suspect->fault;

	if (!suspect_spares_controls(suspect))
		return false;
	if (fault->kind == SIM_LINE_STUCK)
		return !(suspect->lines & (fault->high ? levels.high : levels.low));
	return fault->kind == SIM_LINES_SHORTED && suspect->lines & levels.high &&
	       suspect->lines & levels.low;
}

void suspects_weigh(struct suspects *suspects, struct bus_levels levels, struct bus_levels held)
{
	uint8_t connected;

	/* A loose line wanders, or stays at one level, or keeps the last that it was given. */
	suspects->seen_high |= levels.high;
	suspects->seen_low |= levels.low;
	suspects->seen_turned |= (levels.high & ~held.high) | (levels.low & ~held.low);
	connected = suspects->seen_high & suspects->seen_low & suspects->seen_turned;

	for_each_suspect(suspect, suspects)
		if (suspect_loose_line(suspect) & connected || contradicts(levels, suspect))
			suspect->refuted = true;
}

/* A module that obeys has working control lines, though one may hold a line that is dead. */
static void clear_controls(struct suspects *suspects)
{
	uint32_t confirmed = 0, dead = 0;

	for_each_suspect(suspect, suspects) {
		if (!suspect_remains(suspect) || !suspect->confirmed)
			continue;
		confirmed |= suspect->lines;
		if (suspect->fault.line == suspect->fault.other)
			dead |= suspect->lines;
	}
	for_each_suspect(suspect, suspects)
		if (confirmed && !suspect_spares_controls(suspect) &&
		    !(suspect->fault.kind == SIM_LINES_SHORTED && suspect->lines & dead))
			suspect->failed = true;
}

/* The host's own pulls can make a line odd, so this holds only if a fault would explain it. */
static void blame_odd_line(struct suspects *suspects)
{
	bool explained = false;

	for_each_suspect(suspect, suspects)
		explained |= suspect_remains(suspect) && suspect->lines & suspects->odd_line;
	for_each_suspect(suspect, suspects)
		if (explained && !(suspect->lines & suspects->odd_line))
			suspect->failed = true;
}

void suspects_conclude(struct suspects *suspects, struct diagnosis *diagnosis)
{
	uint32_t unrefuted = 0, all = 0;

	clear_controls(suspects);
	blame_odd_line(suspects);
	for_each_suspect(suspect, suspects) {
		all |= suspect->lines;
		if (!suspect->refuted)
			unrefuted |= suspect->lines;
		if (!suspect->lines || !suspect_remains(suspect))
			continue;
		diagnosis->faults[diagnosis->fault_count++] = suspect->fault;
		if (suspect->fault.kind != SIM_NO_MODULE)
			diagnosis->suspects |= suspect->lines;
	}
	if (!diagnosis->suspects)
		diagnosis->suspects = unrefuted ? unrefuted : all;
}
