#include "daemon/service/keeper.h"

#include <pthread.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/param.h>
#include <unistd.h>

#include "common/log.h"
#include "daemon/scene/state/format.h"
#include "daemon/scene/state/store.h"

#define SAVE_INTERVAL_MS 60000 /* The file may be on an SD card. */

/* While an attempt runs, this belongs to its thread. */
struct attempt {
	struct scene scene;
	bool demanded;
	bool crc_is_known; /* Of what the disk holds. */
	uint32_t crc;
	int err;
	struct reason reason;
};

struct keeper {
	const char *folder;
	void (*saved)(void *context);
	void *context;
	int done_fd;
	struct event *done;

	int64_t due_ms, started_ms;
	bool demanded;
	uint64_t started, ended; /* Counts of attempts. */
	bool has_thread;
	pthread_t thread;
	struct attempt attempt;

	bool failed; /* The latest attempt that ended. */
	struct reason failure;
	struct log_gate log_gate;
};

static void try_to_save(struct attempt *attempt, const char *folder)
{
	uint32_t crc;

	attempt->err = 0;
	if (!attempt->demanded && attempt->crc_is_known &&
	    state_write(&attempt->scene, NULL, &crc) == 0 && crc == attempt->crc)
		return;
	attempt->err = store_save(&attempt->scene, folder, &attempt->crc, &attempt->reason);
	attempt->crc_is_known = attempt->err == 0;
}

static void *run_attempt(void *context)
{
	struct keeper *keeper = context;

	try_to_save(&keeper->attempt, keeper->folder);
	eventfd_write(keeper->done_fd, 1);
	return NULL;
}

static void end_attempt(struct keeper *keeper)
{
	if (keeper->ended == keeper->started)
		return;
	if (keeper->has_thread)
		pthread_join(keeper->thread, NULL);
	scene_release(&keeper->attempt.scene);
	keeper->ended = keeper->started;
	keeper->failed = keeper->attempt.err < 0;
	if (keeper->failed) {
		keeper->failure = keeper->attempt.reason;
		log_gated(&keeper->log_gate, LOG_ERR, "%s", keeper->failure.text);
		keeper_touch(keeper, keeper->started_ms);
	}
}

static void on_done(evutil_socket_t fd, short what, void *context)
{
	struct keeper *keeper = context;
	eventfd_t count;

	(void)what;
	eventfd_read(fd, &count);
	end_attempt(keeper);
	keeper->saved(keeper->context);
}

struct keeper *keeper_new(struct event_base *base, const char *folder, void (*saved)(void *context),
			  void *context)
{
	struct keeper *keeper = malloc(sizeof(*keeper));

	if (!keeper)
		return NULL;
	*keeper = (struct keeper){
		.folder = folder,
		.saved = saved,
		.context = context,
		.done_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK),
		.due_ms = NEVER,
	};
	if (keeper->done_fd >= 0)
		keeper->done =
			event_new(base, keeper->done_fd, EV_READ | EV_PERSIST, on_done, keeper);
	if (!keeper->done || event_add(keeper->done, NULL) < 0) {
		keeper_free(keeper);
		return NULL;
	}
	return keeper;
}

void keeper_free(struct keeper *keeper)
{
	if (!keeper)
		return;
	end_attempt(keeper);
	if (keeper->done)
		event_free(keeper->done);
	if (keeper->done_fd >= 0)
		close(keeper->done_fd);
	free(keeper);
}

void keeper_assume(struct keeper *keeper, const struct scene *scene)
{
	keeper->attempt.crc_is_known = state_write(scene, NULL, &keeper->attempt.crc) == 0;
}

void keeper_touch(struct keeper *keeper, int64_t now_ms)
{
	keeper->due_ms = MIN(keeper->due_ms, now_ms + SAVE_INTERVAL_MS);
}

uint64_t keeper_demand(struct keeper *keeper)
{
	keeper->demanded = true;
	keeper->due_ms = 0;
	return keeper->started + 1;
}

int64_t keeper_due(const struct keeper *keeper)
{
	return keeper->ended < keeper->started ? NEVER : keeper->due_ms;
}

static void begin_attempt(struct keeper *keeper, const struct scene *scene)
{
	scene_copy(&keeper->attempt.scene, scene);
	keeper->attempt.demanded = keeper->demanded;
	keeper->demanded = keeper->has_thread = false;
	keeper->due_ms = NEVER;
	keeper->started++;
}

void keeper_save(struct keeper *keeper, const struct scene *scene, int64_t now_ms)
{
	begin_attempt(keeper, scene);
	keeper->started_ms = now_ms;
	keeper->has_thread = pthread_create(&keeper->thread, NULL, run_attempt, keeper) == 0;
	if (!keeper->has_thread)
		run_attempt(keeper);
}

int keeper_outcome(const struct keeper *keeper, uint64_t ticket, struct problem *problem)
{
	if (keeper->ended < ticket)
		return -EAGAIN;
	if (keeper->failed)
		return problem_set(problem, PROBLEM_IO, NULL, "%s", keeper->failure.text);
	return 0;
}

void keeper_finish(struct keeper *keeper, const struct scene *scene)
{
	end_attempt(keeper);
	keeper->log_gate = (struct log_gate){ 0 };
	begin_attempt(keeper, scene);
	try_to_save(&keeper->attempt, keeper->folder);
	end_attempt(keeper);
}
