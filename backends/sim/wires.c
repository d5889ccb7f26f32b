#include "backends/sim/wires.h"

uint32_t sim_wires_at_fault(const struct sim_wiring_fault *fault)
{
	switch (fault->kind) {
	case SIM_WIRING_SOUND:
		break;
	case SIM_LINE_OPEN:
	case SIM_LINE_STUCK:
		return SIGNAL_BIT(fault->line);
	case SIM_LINES_SHORTED:
	case SIM_LINES_SWAPPED:
		return SIGNAL_BIT(fault->line) | SIGNAL_BIT(fault->other);
	case SIM_NO_MODULE:
		return (SIGNAL_BIT(SIGNAL_COUNT) - 1) & ~SIGNAL_BIT(SIGNAL_DIR);
	}
	return 0;
}

uint32_t sim_wires_reach(const struct sim_wiring_fault *fault, uint32_t lines)
{
	uint32_t faulty = sim_wires_at_fault(fault);
	uint32_t touched = lines & faulty;

	if (fault->kind == SIM_LINE_OPEN || fault->kind == SIM_NO_MODULE)
		return lines & ~faulty;
	if (fault->kind == SIM_LINES_SHORTED && touched)
		return lines | faulty;
	if (fault->kind == SIM_LINES_SWAPPED && touched && touched != faulty)
		return lines ^ faulty;
	return lines;
}

struct sim_lines sim_wires_carry(const struct sim_wiring_fault *fault, struct sim_lines sent)
{
	uint32_t faulty = sim_wires_at_fault(fault);
	uint32_t high = sim_wires_reach(fault, sent.levels);
	uint32_t low = sim_wires_reach(fault, sent.driven & ~sent.levels);
	struct sim_lines arrived = { .driven = high | low, .levels = high };
	uint32_t forced = fault->kind == SIM_LINE_STUCK ? faulty : high & low;

	return sim_lines_over((struct sim_lines){ forced, fault->high ? forced : 0 }, arrived);
}
