#include "clients/libglcdd/deadline.h"

#include <errno.h>
#include <poll.h>
#include <sys/param.h>

#include "common/monotonic.h"

#define NEVER INT64_MAX
#define PAUSE_MS 10

static int64_t now(void)
{
	return monotonic_us() / 1000;
}

/* As poll() takes it. */
static int time_left(struct deadline deadline)
{
	int64_t left = deadline.milliseconds - now();

	return deadline.milliseconds == NEVER ? -1 : (int)MAX(left, 0);
}

struct deadline deadline_after(int milliseconds)
{
	return (struct deadline){ milliseconds < 0 ? NEVER : now() + milliseconds };
}

struct deadline deadline_share(struct deadline deadline, int turns)
{
	int left = time_left(deadline);

	return left < 0 ? deadline : deadline_after(left / turns);
}

int deadline_poll(struct deadline deadline, int fd, short events)
{
	struct pollfd watched = { .fd = fd, .events = events };
	int ready;

	do
		ready = poll(&watched, 1, time_left(deadline));
	while (ready < 0 && errno == EINTR);

	if (ready < 0)
		return -errno;
	return ready ? 0 : -ETIMEDOUT;
}

int deadline_pause(struct deadline deadline)
{
	if (time_left(deadline) == 0)
		return -ETIMEDOUT;
	poll(NULL, 0, PAUSE_MS);
	return 0;
}
