/* Chooses where in its area of RAM a layer's window should be. */
#pragma once

#include "backends/t6963c/chip.h"

/* What a frame's moves have to meet, and what they come to. Gains are over updating in place. */
struct t6963c_terms {
	struct costs costs;
	int least_gain; /* Of a move that is made for its own sake. */
	int64_t funds;	/* What may be lost, for the sake of later frames. */
	int missed;	/* By the moves that fell short of least_gain. */
	int gain;	/* Of the moves chosen so far. */
};

/* Returns the top at which these rows are cheapest to show, the move included. */
int t6963c_place_window(const struct t6963c_chip *chip, struct t6963c_area area,
			const uint8_t *wanted, int rows, struct t6963c_terms *terms);
