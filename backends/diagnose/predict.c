#include "backends/diagnose/predict.h"

#define CONTROLS ((SIGNAL_BIT(SIGNAL_COUNT) - 1) & ~SIGNALS_DATA)

/* With the level shifter towards the host. A strobe that is not wired is tied low. */
static uint32_t host_levels(const struct display_config *config, struct bus_cycle cycle)
{
	const struct signalling *signalling = &config->module.controller->signalling;
	uint32_t levels = signalling->idle;

	if (cycle.strobe)
		levels ^= cycle.read ? signalling->read_strobe : signalling->write_strobe;
	levels |= cycle.data ? signalling->for_data : signalling->for_command;
	if (cycle.read)
		levels |= signalling->for_reading;
	return (levels & config->wiring.wired) | PIN(RESET);
}

static unsigned int react(const struct signalling *signalling, uint32_t pins)
{
	uint32_t active = pins ^ signalling->idle, turning = signalling->for_reading;
	bool data = (pins & signalling->selects & ~turning) == signalling->for_data;
	unsigned int reactions = pins & PIN(RESET) ? 0 : REACTION_RESET;

	if (!(~active & signalling->write_strobe) && !(pins & turning))
		reactions |= data ? REACTION_TAKES_DATA : REACTION_TAKES_COMMAND;
	if (~active & signalling->read_strobe || ~pins & turning)
		return reactions | REACTION_SILENT;
	return reactions | (data ? REACTION_DATA : REACTION_STATUS);
}

static unsigned int hear(const struct signalling *signalling, uint32_t pins)
{
	unsigned int reactions = react(signalling, pins);

	return pins & PIN(DIR) ? (reactions & ~REACTIONS_HEARD) | REACTION_CUT_OFF : reactions;
}

struct prediction predict_listening(const struct display_config *config,
				    const struct suspect *suspect, struct bus_cycle cycle,
				    struct bus_levels seen)
{
	const struct signalling *signalling = &config->module.controller->signalling;
	const struct sim_wiring_fault *fault = &suspect->fault;
	struct sim_lines pins = { CONTROLS, host_levels(config, cycle) };
	struct prediction prediction = { .reactions = REACTION_SILENT };

	if (fault->kind == SIM_NO_MODULE)
		return prediction;
	if (fault->kind == SIM_LINES_SWAPPED)
		pins = sim_lines_over(pins, (struct sim_lines){ seen.high | seen.low, seen.high });
	pins = sim_wires_carry(fault, pins);
	prediction.reactions =
		hear(signalling, pins.levels) | hear(signalling, pins.levels | ~pins.driven);

	if (fault->kind != SIM_LINES_SHORTED || prediction.reactions & REACTION_CUT_OFF)
		return prediction;
	/* Against the module's own output, only the level that wins is certain. */
	if (fault->high || !(prediction.reactions & REACTIONS_DRIVING))
		prediction.forced.high = pins.levels & SIGNALS_DATA;
	if (!fault->high || !(prediction.reactions & REACTIONS_DRIVING))
		prediction.forced.low = pins.driven & ~pins.levels & SIGNALS_DATA;
	return prediction;
}

static bool is_driving(unsigned int reactions)
{
	return reactions & REACTIONS_DRIVING && !(reactions & REACTION_RESET);
}

static bool drives(const struct display_config *config, const struct suspect *suspect,
		   uint32_t levels)
{
	const struct signalling *signalling = &config->module.controller->signalling;
	struct sim_lines pins = sim_wires_carry(&suspect->fault, (struct sim_lines){ ~0U, levels });

	return is_driving(react(signalling, pins.levels)) ||
	       is_driving(react(signalling, pins.levels | ~pins.driven));
}

bool predict_contention(const struct display_config *config, const struct suspect *suspect)
{
	if (suspect->fault.kind == SIM_NO_MODULE)
		return false;
	for (int i = 0; i < 4; i++) {
		struct bus_cycle write = { .data = i & 1, .strobe = i & 2 };
		uint32_t levels = host_levels(config, write) | PIN(DIR);

		if (drives(config, suspect, levels) ||
		    drives(config, suspect, levels | SIGNALS_DATA))
			return true;
	}
	return false;
}
