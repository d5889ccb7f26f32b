#include "daemon/service/scheduler.h"

#include <assert.h>
#include <stdlib.h>
#include <sys/param.h>

#include "common/monotonic.h"

#define SLICE_US 1000 /* Shared among those that are ready, so that a round stays short. */
#define SHORTEST_SLICE_US 100

/*
 * Reading a request, running it and sending its reply take a pass of the loop each. A task that
 * overruns its slice stands back for a moment, or it would add its time to every one of them.
 */
#define OVERRUN_US 8000
#define OVERRUN_REST_US 2000

TAILQ_HEAD(task_list, task);

struct scheduler {
	struct stopwatch stopwatch;
	struct task_list lists[TASK_STATE_COUNT]; /* Idle tasks are on none. */
	struct event *turn;
	bool in_turn;
	int64_t fair_ns; /* What a task that was always ready would have had, with equal shares. */
	struct hold {
		struct task *task;
		int64_t since_us;
		bool keeps_others_waiting;
	} holds[LOCK_COUNT];
};

static int64_t now_us(const struct scheduler *scheduler)
{
	return scheduler->stopwatch.now_us(scheduler->stopwatch.context);
}

static int64_t cpu_us(const struct scheduler *scheduler)
{
	return scheduler->stopwatch.cpu_us(scheduler->stopwatch.context);
}

static void move(struct scheduler *scheduler, struct task *task, enum task_state state)
{
	/* Waiting earns the right to go first, but no more than a slice of credit. */
	if (state == TASK_READY && task->state != TASK_READY)
		task->used_ns = MAX(task->used_ns, scheduler->fair_ns - SLICE_US * NS_PER_US);
	if (task->state != TASK_IDLE)
		TAILQ_REMOVE(&scheduler->lists[task->state], task, link);
	task->state = state == TASK_READY && task->rest_until_us ? TASK_RESTING : state;
	if (state != TASK_IDLE)
		TAILQ_INSERT_TAIL(&scheduler->lists[task->state], task, link);
}

static void make_ready(struct scheduler *scheduler, enum task_state waiting)
{
	while (!TAILQ_EMPTY(&scheduler->lists[waiting]))
		move(scheduler, TAILQ_FIRST(&scheduler->lists[waiting]), TASK_READY);
}

/* Returns how long until the next rest ends, or INT64_MAX. */
static int64_t end_rests(struct scheduler *scheduler)
{
	struct task *task = TAILQ_FIRST(&scheduler->lists[TASK_RESTING]);
	int64_t next_us = INT64_MAX;

	while (task) {
		struct task *next = TAILQ_NEXT(task, link);
		int64_t left_us = task->rest_until_us - now_us(scheduler);

		if (left_us <= 0) {
			task->rest_until_us = 0;
			move(scheduler, task, TASK_READY);
		} else {
			next_us = MIN(next_us, left_us);
		}
		task = next;
	}
	return next_us;
}

/* Returns false if no task is ready. */
static bool run_neediest(struct scheduler *scheduler)
{
	struct task *task, *neediest = NULL;
	int64_t started_us, spent_ns, ready = 0;
	enum task_state state;

	TAILQ_FOREACH(task, &scheduler->lists[TASK_READY], link) {
		if (!neediest || task->used_ns < neediest->used_ns)
			neediest = task;
		ready++;
	}
	if (!neediest)
		return false;

	started_us = cpu_us(scheduler);
	state = neediest->run(neediest,
			      now_us(scheduler) + MAX(SLICE_US / ready, SHORTEST_SLICE_US));
	spent_ns = (cpu_us(scheduler) - started_us) * NS_PER_US;
	neediest->used_ns += spent_ns;
	scheduler->fair_ns += spent_ns / ready;
	if (spent_ns > OVERRUN_US * NS_PER_US)
		neediest->rest_until_us =
			MAX(neediest->rest_until_us, now_us(scheduler) + OVERRUN_REST_US);
	move(scheduler, neediest, state);
	return true;
}

static void on_turn(evutil_socket_t fd, short what, void *context)
{
	struct scheduler *scheduler = context;
	int64_t deadline_us = now_us(scheduler) + SLICE_US, wait_us;

	(void)fd, (void)what;
	scheduler->in_turn = true;
	end_rests(scheduler);
	while (run_neediest(scheduler) && now_us(scheduler) < deadline_us)
		continue;
	scheduler->in_turn = false;

	/* A timer of no length lets the loop look at its sockets before the next turn. */
	wait_us = end_rests(scheduler);
	if (!TAILQ_EMPTY(&scheduler->lists[TASK_READY]))
		wait_us = 0;
	if (wait_us != INT64_MAX) {
		struct timeval wait = timeval_of_us(wait_us);

		evtimer_add(scheduler->turn, &wait);
	}
}

static void call_turn(struct scheduler *scheduler)
{
	if (!scheduler->in_turn)
		event_active(scheduler->turn, EV_TIMEOUT, 0);
}

struct scheduler *scheduler_new(struct event_base *base, struct stopwatch stopwatch)
{
	struct scheduler *scheduler = calloc(1, sizeof(*scheduler));

	if (!scheduler)
		return NULL;
	scheduler->stopwatch = stopwatch;
	for (int state = 0; state < TASK_STATE_COUNT; state++)
		TAILQ_INIT(&scheduler->lists[state]);
	scheduler->turn = evtimer_new(base, on_turn, scheduler);
	if (!scheduler->turn) {
		free(scheduler);
		return NULL;
	}
	return scheduler;
}

void scheduler_free(struct scheduler *scheduler)
{
	if (scheduler)
		event_free(scheduler->turn);
	free(scheduler);
}

void scheduler_wake(struct scheduler *scheduler, struct task *task)
{
	if (task->state != TASK_IDLE)
		return;
	move(scheduler, task, TASK_READY);
	call_turn(scheduler);
}

void scheduler_wake_sleepers(struct scheduler *scheduler)
{
	make_ready(scheduler, TASK_ASLEEP);
	call_turn(scheduler);
}

void scheduler_cancel(struct scheduler *scheduler, struct task *task)
{
	move(scheduler, task, TASK_IDLE);
	for (int lock = 0; lock < LOCK_COUNT; lock++)
		if (scheduler_unlock(scheduler, task, lock))
			call_turn(scheduler);
}

bool scheduler_lock(struct scheduler *scheduler, struct task *task, enum lock lock)
{
	struct hold *hold = &scheduler->holds[lock];

	if (hold->task == task)
		return true;
	assert(scheduler->holds[LOCK_SCENE].task != task);
	if (hold->task)
		hold->keeps_others_waiting = true;
	else
		*hold = (struct hold){ .task = task, .since_us = now_us(scheduler) };
	return hold->task == task;
}

bool scheduler_unlock(struct scheduler *scheduler, struct task *task, enum lock lock)
{
	struct hold *hold = &scheduler->holds[lock];

	if (hold->task != task)
		return false;
	hold->task = NULL;
	if (!hold->keeps_others_waiting)
		return false;
	task->rest_until_us = MAX(task->rest_until_us, 2 * now_us(scheduler) - hold->since_us);
	make_ready(scheduler, TASK_NEEDS_LOCK);
	return true;
}

bool scheduler_is_locked(const struct scheduler *scheduler, enum lock lock)
{
	return scheduler->holds[lock].task;
}
