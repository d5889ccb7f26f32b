/*
 * Shares the event loop among tasks, in slices of up to a millisecond: the task that has had the
 * least time goes next. It also lets one at a time hold each of two locks.
 */
#pragma once

#include <event2/event.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/queue.h>

/* A task that needs both takes them in this order. */
enum lock {
	LOCK_MEMORY, /* For what takes much of it: parsing a large message, decoding a large image.
		      */
	LOCK_SCENE,  /* For changing it. */
	LOCK_COUNT,
};

enum task_state {
	TASK_IDLE,	 /* Until scheduler_wake(). */
	TASK_READY,	 /* It has more to do. */
	TASK_NEEDS_LOCK, /* Until a lock is freed. */
	TASK_ASLEEP,	 /* Until scheduler_wake_sleepers(). */
	TASK_RESTING,	 /* Only the scheduler puts a task in this state. */
	TASK_STATE_COUNT,
};

/* Set run, and zero the rest. */
struct task {
	/* Does at least one piece of work, and more until the deadline. */
	enum task_state (*run)(struct task *task, int64_t deadline_us);
	enum task_state state;
	int64_t used_ns, rest_until_us;
	TAILQ_ENTRY(task) link;
};

struct stopwatch {
	int64_t (*now_us)(void *context); /* Monotonic. */
	int64_t (*cpu_us)(void *context); /* Tasks pay for this, and not for being preempted. */
	void *context;
};

struct scheduler;

/* Returns NULL if out of memory. */
struct scheduler *scheduler_new(struct event_base *base, struct stopwatch stopwatch);
void scheduler_free(struct scheduler *scheduler);

/* No task runs before these return. */
void scheduler_wake(struct scheduler *scheduler, struct task *task);
void scheduler_wake_sleepers(struct scheduler *scheduler);

/* Makes the task idle and takes its locks from it. Not for a task that is running. */
void scheduler_cancel(struct scheduler *scheduler, struct task *task);

/* Returns whether the task now holds the lock. */
bool scheduler_lock(struct scheduler *scheduler, struct task *task, enum lock lock);

/*
 * Harmless if the task does not hold the lock. Returns true if others were waiting: the task
 * must then end its slice, and rests for as long as it held the lock.
 */
bool scheduler_unlock(struct scheduler *scheduler, struct task *task, enum lock lock);

bool scheduler_is_locked(const struct scheduler *scheduler, enum lock lock);
