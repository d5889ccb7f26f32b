/* The time, as the scene is told it. Nothing in the scene reads a clock. */
#pragma once

#include <stdint.h>

#define NEVER INT64_MAX

struct moment {
	int64_t ms;	 /* Monotonic. Every duration is measured on this one. */
	int64_t wall_ms; /* Since 1970. It may step, and only clock widgets look at it. */
	int64_t turn_ms; /* When what is being painted came on show. Moving text starts again then.
			  */
	int64_t round; /* How often all screens and pages have had their turn, if it is on show. */
};
