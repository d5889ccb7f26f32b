#include "backends/sim/wiring_faults.h"

#include <stdio.h>

#include "backends/wiring.h"

size_t wiring_faults_list(uint32_t lines, struct sim_wiring_fault faults[WIRING_FAULTS_MAX])
{
	struct sim_wiring_fault *next = faults;

	*next++ = (struct sim_wiring_fault){ .kind = SIM_NO_MODULE };
	for (enum signal line = 0; line < SIGNAL_COUNT; line++) {
		if (!(lines & SIGNAL_BIT(line)))
			continue;
		*next++ = (struct sim_wiring_fault){ SIM_LINE_OPEN, line, line, false };
		*next++ = (struct sim_wiring_fault){ SIM_LINE_STUCK, line, line, false };
		*next++ = (struct sim_wiring_fault){ SIM_LINE_STUCK, line, line, true };
		for (enum signal other = line + 1; other < SIGNAL_COUNT; other++) {
			if (!(lines & SIGNAL_BIT(other)))
				continue;
			*next++ =
				(struct sim_wiring_fault){ SIM_LINES_SHORTED, line, other, false };
			*next++ = (struct sim_wiring_fault){ SIM_LINES_SHORTED, line, other, true };
			*next++ =
				(struct sim_wiring_fault){ SIM_LINES_SWAPPED, line, other, false };
		}
	}
	return next - faults;
}

struct wiring_fault_name wiring_fault_name(const struct sim_wiring_fault *fault)
{
	const char *line = wiring_pin_name(fault->line);
	const char *other = wiring_pin_name(fault->other);
	const char *level = fault->high ? "high" : "low";
	struct wiring_fault_name name = { "sound wiring" };

	switch (fault->kind) {
	case SIM_WIRING_SOUND:
		break;
	case SIM_LINE_OPEN:
		snprintf(name.text, sizeof(name.text), "%s open", line);
		break;
	case SIM_LINE_STUCK:
		snprintf(name.text, sizeof(name.text), "%s stuck %s", line, level);
		break;
	case SIM_LINES_SHORTED:
		snprintf(name.text, sizeof(name.text), "%s and %s shorted, %s wins", line, other,
			 level);
		break;
	case SIM_LINES_SWAPPED:
		snprintf(name.text, sizeof(name.text), "%s and %s swapped", line, other);
		break;
	case SIM_NO_MODULE:
		snprintf(name.text, sizeof(name.text), "no module");
		break;
	}
	return name;
}
