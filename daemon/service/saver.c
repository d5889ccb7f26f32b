#include "daemon/service/saver.h"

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

struct saver {
	const char *folder;
	void (*saved)(void *context, int err);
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
	struct saver *saver = context;

	try_to_save(&saver->attempt, saver->folder);
	eventfd_write(saver->done_fd, 1);
	return NULL;
}

static void end_attempt(struct saver *saver)
{
	if (saver->ended == saver->started)
		return;
	if (saver->has_thread)
		pthread_join(saver->thread, NULL);
	scene_release(&saver->attempt.scene);
	saver->ended = saver->started;
	saver->failed = saver->attempt.err < 0;
	if (saver->failed) {
		saver->failure = saver->attempt.reason;
		log_gated(&saver->log_gate, LOG_ERR, "%s", saver->failure.text);
		saver_touch(saver, saver->started_ms);
	}
}

static void on_done(evutil_socket_t fd, short what, void *context)
{
	struct saver *saver = context;
	eventfd_t count;

	(void)what;
	eventfd_read(fd, &count);
	end_attempt(saver);
	saver->saved(saver->context, saver->attempt.err);
}

struct saver *saver_new(struct event_base *base, const char *folder,
			void (*saved)(void *context, int err), void *context)
{
	struct saver *saver = malloc(sizeof(*saver));

	if (!saver)
		return NULL;
	*saver = (struct saver){
		.folder = folder,
		.saved = saved,
		.context = context,
		.done_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK),
		.due_ms = NEVER,
	};
	if (saver->done_fd >= 0)
		saver->done = event_new(base, saver->done_fd, EV_READ | EV_PERSIST, on_done, saver);
	if (!saver->done || event_add(saver->done, NULL) < 0) {
		saver_free(saver);
		return NULL;
	}
	return saver;
}

void saver_free(struct saver *saver)
{
	if (!saver)
		return;
	end_attempt(saver);
	if (saver->done)
		event_free(saver->done);
	if (saver->done_fd >= 0)
		close(saver->done_fd);
	free(saver);
}

void saver_assume(struct saver *saver, const struct scene *scene)
{
	saver->attempt.crc_is_known = state_write(scene, NULL, &saver->attempt.crc) == 0;
}

void saver_touch(struct saver *saver, int64_t now_ms)
{
	saver->due_ms = MIN(saver->due_ms, now_ms + SAVE_INTERVAL_MS);
}

uint64_t saver_demand(struct saver *saver)
{
	saver->demanded = true;
	saver->due_ms = 0;
	return saver->started + 1;
}

int64_t saver_due(const struct saver *saver)
{
	return saver->ended < saver->started ? NEVER : saver->due_ms;
}

static void begin_attempt(struct saver *saver, const struct scene *scene)
{
	scene_copy(&saver->attempt.scene, scene);
	saver->attempt.demanded = saver->demanded;
	saver->demanded = saver->has_thread = false;
	saver->due_ms = NEVER;
	saver->started++;
}

void saver_save(struct saver *saver, const struct scene *scene, int64_t now_ms)
{
	begin_attempt(saver, scene);
	saver->started_ms = now_ms;
	saver->has_thread = pthread_create(&saver->thread, NULL, run_attempt, saver) == 0;
	if (!saver->has_thread)
		run_attempt(saver);
}

int saver_outcome(const struct saver *saver, uint64_t ticket, struct problem *problem)
{
	if (saver->ended < ticket)
		return -EAGAIN;
	if (saver->failed)
		return problem_set(problem, PROBLEM_IO, NULL, "%s", saver->failure.text);
	return 0;
}

int saver_finish(struct saver *saver, const struct scene *scene)
{
	end_attempt(saver);
	saver->log_gate = (struct log_gate){ 0 };
	begin_attempt(saver, scene);
	try_to_save(&saver->attempt, saver->folder);
	end_attempt(saver);
	return saver->attempt.err;
}
