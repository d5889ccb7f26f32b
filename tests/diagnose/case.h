/* A diagnosis of an emulated module that the settings may describe wrongly. */
#pragma once

#include "backends/diagnose/diagnose.h"
#include "backends/sim/sim.h"

struct test_case {
	struct display_config config;
	struct sim_config sim;
	bool scrambled; /* The module starts in any state, and not as it does after power-on. */
};

struct case_result {
	struct diagnosis diagnosis;
	struct sim_counts counts;
	uint64_t writes; /* That the host made with its data lines driven. */
	int64_t took_ns;
};

/* Small glass with sound wiring: the pins that reading needs, and these. */
struct test_case case_new(const struct controller *controller, enum bus_kind bus,
			  uint32_t more_pins);

void case_diagnose(const struct test_case *test, struct case_result *result);

/* Whether the driver gets a picture onto the glass. */
bool case_shows_picture(const struct test_case *test);
