/* What a module with a wiring fault makes of the host's control lines. It touches no bus. */
#pragma once

#include "backends/diagnose/suspects.h"

/* A prediction is a set of these. It has several of the first four if a control pin floats. */
enum reaction {
	REACTION_SILENT = 1 << 0,
	REACTION_STATUS = 1 << 1,
	REACTION_DATA = 1 << 2,
	REACTION_CUT_OFF = 1 << 3, /* The level shifter faces away from the host. */
	REACTION_TAKES_COMMAND = 1 << 4,
	REACTION_TAKES_DATA = 1 << 5,
	REACTION_RESET = 1 << 6, /* It may do none of that. */
};

#define REACTIONS_DRIVING (REACTION_STATUS | REACTION_DATA)
#define REACTIONS_HEARD (REACTION_SILENT | REACTIONS_DRIVING | REACTION_CUT_OFF)

struct prediction {
	unsigned int reactions;
	struct bus_levels forced; /* The data lines that a control line holds. */
};

/* With the data lines as inputs. seen is their levels, which a pin swapped with one shares. */
struct prediction predict_listening(const struct display_config *config,
				    const struct suspect *suspect, struct bus_cycle cycle,
				    struct bus_levels seen);

/* Whether a running module could drive the data lines while the host does. */
bool predict_contention(const struct display_config *config, const struct suspect *suspect);
