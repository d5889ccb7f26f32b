/* Time, as the buses see it. It is injected, so that emulated waits take no real time. */
#pragma once

#include <stdint.h>

#include "common/monotonic.h"

struct clock {
	int64_t (*now_ns)(struct clock *clock);
	/* Never returns early. */
	void (*wait_until)(struct clock *clock, int64_t deadline_ns);
};

/* A sign of life from work that may take long. beat may be NULL. */
struct heartbeat {
	void (*beat)(void *context);
	void *context;
};

/* Time that passes only when it is waited for, and then at once. */
struct virtual_clock {
	struct clock clock;
	int64_t now_ns;
};

/* Starts at 0. */
void virtual_clock_init(struct virtual_clock *clock);

/*
 * CLOCK_MONOTONIC. A wait sleeps as far as this machine's wake-ups can be trusted, which it
 * learns as it goes, and spins for the rest.
 */
struct real_clock {
	struct clock clock;
	int64_t margin_ns; /* How long before a deadline a sleep should end. */
};

void real_clock_init(struct real_clock *clock);
int64_t real_clock_now_ns(void);

/* Stops the kernel from adding 50 us of slack to each sleep of the calling thread. */
void real_clock_sharpen_thread(void);
