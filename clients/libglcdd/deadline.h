/* A moment at which to stop waiting. */
#pragma once

#include <stdint.h>

struct deadline {
	int64_t milliseconds; /* On the monotonic clock. */
};

/* A negative time gives a deadline that never comes. */
struct deadline deadline_after(int milliseconds);

/* The end of the first of so many equal turns in the time that is left. */
struct deadline deadline_share(struct deadline deadline, int turns);

/* Waits for poll() events on fd. Returns 0, -ETIMEDOUT or another negative errno. */
int deadline_poll(struct deadline deadline, int fd, short events);

/* Sleeps for a moment, before another try. Returns 0, or -ETIMEDOUT if no time is left. */
int deadline_pause(struct deadline deadline);
