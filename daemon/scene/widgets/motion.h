/* How text that is too long moves along one axis. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define DEFAULT_SPEED 20 /* Dots a second. */

struct motion {
	int offset;
	int repeat; /* How far behind it a second copy follows, or 0. */
	int64_t changes_ms;
};

/* One pass pauses and then travels the distance. Bouncing text makes every other one backwards. */
struct motion motion_at(int distance, int speed, bool bounce, int64_t since_ms, int64_t now_ms);
