/* Finds the cheapest way from what a T6963C holds to a frame. It touches no bus. */
#pragma once

#include "backends/display.h"
#include "backends/glyph_cache.h"
#include "backends/t6963c/tiles.h"

struct t6963c_planner {
	const struct display_config *config;
	struct t6963c_chip chip;
	struct glyph_cache glyphs;
	/* What frames have cost less than 102% of updating in place. Below 0 it is a debt. */
	int64_t savings;

	struct t6963c_tiles tiles;
	struct t6963c_chip untiled; /* The chip as it would be without them. */
	int regret; /* What the moves that they stood in the way of would have saved, beyond what
		       they did. */
	int frames_unmoved;
};

/* Plans for a chip that has just been started. config must outlive the planner. */
void t6963c_planner_init(struct t6963c_planner *planner, const struct display_config *config);

/*
 * Adds to the plan, and takes it that the plan will be sent. Where the RV pin is wired,
 * inverting the picture is left to the caller.
 */
void t6963c_plan_frame(struct t6963c_planner *planner, const struct frame *frame,
		       struct plan *plan);
