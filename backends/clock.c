#include "backends/clock.h"

#include <errno.h>
#include <sys/param.h>
#include <sys/prctl.h>
#include <time.h>

/* A shorter sleep costs about as much processor time as it saves. */
#define SLEEP_MIN_NS (20 * NS_PER_US)

/* The margin settles where waits end this late on average: 3.5% of an ST7920's. */
#define LATE_TARGET_NS 3000
#define MARGIN_START_NS (30 * NS_PER_US)
#define MARGIN_DAMPING 16

/* Wake-ups are later still only on a busy machine, where a slower frame is better than spinning. */
#define MARGIN_MAX_NS (35 * NS_PER_US)

/* Anything later than this lost the processor to another task, which spinning would only invite. */
#define LATE_MAX_NS (150 * NS_PER_US)

static int64_t virtual_now_ns(struct clock *clock)
{
	return ((struct virtual_clock *)clock)->now_ns;
}

static void virtual_wait_until(struct clock *base, int64_t deadline_ns)
{
	struct virtual_clock *clock = (struct virtual_clock *)base;

	if (clock->now_ns < deadline_ns)
		clock->now_ns = deadline_ns;
}

void virtual_clock_init(struct virtual_clock *clock)
{
	*clock = (struct virtual_clock){ .clock = { virtual_now_ns, virtual_wait_until } };
}

int64_t real_clock_now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

static int64_t real_now_ns(struct clock *clock)
{
	(void)clock;
	return real_clock_now_ns();
}

static void sleep_until(int64_t deadline_ns)
{
	struct timespec deadline = { deadline_ns / NS_PER_S, deadline_ns % NS_PER_S };

	while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &deadline, NULL) == EINTR)
		continue;
}

static void learn(struct real_clock *clock, int64_t late_ns)
{
	if (late_ns < 0 || late_ns > LATE_MAX_NS)
		late_ns = 0;
	clock->margin_ns += (late_ns - LATE_TARGET_NS) / MARGIN_DAMPING;
	clock->margin_ns = MIN(MAX(clock->margin_ns, 0), MARGIN_MAX_NS);
}

static void real_wait_until(struct clock *base, int64_t deadline_ns)
{
	struct real_clock *clock = (struct real_clock *)base;
	int64_t now_ns = real_clock_now_ns();

	if (deadline_ns - now_ns >= SLEEP_MIN_NS) {
		if (deadline_ns - clock->margin_ns - now_ns >= SLEEP_MIN_NS) {
			sleep_until(deadline_ns - clock->margin_ns);
			now_ns = real_clock_now_ns();
		}
		/* Also when the margin ruled the sleep out, so that sleeping is tried again. */
		learn(clock, now_ns - deadline_ns);
	}
	while (now_ns < deadline_ns)
		now_ns = real_clock_now_ns();
}

void real_clock_init(struct real_clock *clock)
{
	*clock = (struct real_clock){
		.clock = { real_now_ns, real_wait_until },
		.margin_ns = MARGIN_START_NS,
	};
}

void real_clock_sharpen_thread(void)
{
	/* If this is refused, more of each wait is spun, and frames take a little longer. */
	prctl(PR_SET_TIMERSLACK, 1UL, 0UL, 0UL, 0UL);
}
