#include "daemon/service/startup.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <zlib.h>

#include "common/heap.h"
#include "common/monotonic.h"
#include "common/text_file.h"
#include "daemon/scene/state/script.h"
#include "daemon/scene/state/store.h"
#include "daemon/service/private.h"
#include "daemon/service/scheduler.h"
#include "protocol/comments.h"

#define FILE_MAX_BYTES ((size_t)128 * 1024 * 1024)

/* One run of the file. It starts as all zeroes, and must not move. */
struct run {
	const char *path;
	char *text;
	struct scene draft;
	struct script *script;
};

struct startup {
	struct task task; /* First, so that a task is its startup. */
	struct service *service;
	struct run run;
};

static void end_run(struct run *run)
{
	script_free(run->script);
	scene_release(&run->draft);
	free(run->text);
	*run = (struct run){ 0 };
}

/* Returns -EAGAIN if there is something to run; else as run_at_once() does. */
static int begin_run(struct run *run, const struct scene *scene, const char *path,
		     struct reason *reason)
{
	enum comment_state comment = COMMENT_POSSIBLE;
	int err = text_file_load(path, FILE_MAX_BYTES, &run->text, reason);
	size_t size;
	uint32_t crc;

	if (err < 0)
		return reason_blame(reason, err == -ENOMEM ? err : -EINVAL, "%s", path);
	size = strlen(run->text);
	crc = crc32_z(0, (const Bytef *)run->text, size);
	if (scene->startup.is_known && scene->startup.crc == crc)
		return 0;

	run->path = path;
	scene_copy(&run->draft, scene);
	run->draft.startup = (struct startup_hash){ true, crc };
	size = comments_strip(&comment, run->text, run->text, size);
	run->script = script_new(run->text, size, &run->draft, false);
	return run->script ? -EAGAIN : reason_set(reason, -ENOMEM, "out of memory");
}

/* Returns as begin_run() does. The last step replaces the scene. */
static int step_run(struct run *run, struct scene *scene, int64_t now_ms, struct reason *reason)
{
	struct script_failure failure;

	switch (script_step(run->script, now_ms, &failure)) {
	case SCRIPT_FAILED:
		return reason_set(reason, -EINVAL, "%s:%lu: %s", run->path, failure.line,
				  failure.problem.message);
	case SCRIPT_ENDED:
		scene_commit(scene, &run->draft, now_ms);
		return 1;
	default:
		return -EAGAIN;
	}
}

/*
 * Returns 1 if it ran, 0 if it is the one that last ran, or a negative errno: -EINVAL with the file
 * and line at fault. With only_note, it counts as having run.
 */
static int run_at_once(struct scene *scene, const char *path, bool only_note, int64_t now_ms,
		       struct reason *reason)
{
	struct run run = { 0 };
	int result = begin_run(&run, scene, path, reason);

	if (result == -EAGAIN && only_note) {
		scene->startup = run.draft.startup;
		result = 0;
	}
	while (result == -EAGAIN)
		result = step_run(&run, scene, now_ms, reason);
	end_run(&run);
	return result;
}

static void log_outcome(const char *path, int result, const struct reason *reason)
{
	if (result < 0)
		log_error("nothing of the start-up file has run: %s", reason->text);
	else if (result > 0)
		log_info("%s has changed, and has been run", path);
	else
		log_info("%s is not run again until it is edited; \"glcdctl send\" runs it now",
			 path);
}

int startup_try(const char *path, const struct scene_config *config, struct reason *reason)
{
	struct scene scene;
	int result;

	if (scene_init(&scene, config) < 0)
		return reason_set(reason, -ENOMEM, "out of memory");
	result = run_at_once(&scene, path, false, 0, reason);
	scene_release(&scene);
	return MIN(result, 0);
}

/* There is a picture to go on with, so an error does not stop the daemon. */
static void run_startup_over_state(struct service *service)
{
	const char *path = service->config.startup_file;
	bool is_unrecorded = !service->scene.startup.is_known;
	struct reason reason;
	int result =
		run_at_once(&service->scene, path, is_unrecorded, service->started_ms, &reason);

	log_outcome(path, result, &reason);
	/* If a power cut lost the new hash, an edit could pass unnoticed. */
	if (result > 0 || (result == 0 && is_unrecorded))
		saver_demand(service->saver);
}

int startup_load_scene(struct service *service, struct reason *reason)
{
	const struct service_config *config = &service->config;
	struct scene *scene = &service->scene;
	int result = 0;

	if (config->state_dir)
		result = store_restore(scene, config->state_dir, service->started_ms, reason);
	/* With no file, this is the blank scene: saving it would only shut out a start-up file. */
	if (service->saver)
		saver_assume(service->saver, scene);
	bitmap_init(&service->splash, scene->blank->canvas.width, scene->blank->canvas.height);
	if (result == 0 && !config->startup_file && config->splash)
		scene->splash = &service->splash;
	if (result > 0 && config->startup_file)
		run_startup_over_state(service);
	else if (result == 0 && config->startup_file)
		result = run_at_once(scene, config->startup_file, false, service->started_ms,
				     reason);
	return MIN(result, 0);
}

static enum task_state run_task(struct task *task, int64_t deadline_us)
{
	struct startup *startup = (struct startup *)task;
	struct service *service = startup->service;
	const char *path = service->config.startup_file;
	struct reason reason;
	int result;

	if (!scheduler_lock(service->scheduler, task, LOCK_MEMORY) ||
	    !scheduler_lock(service->scheduler, task, LOCK_SCENE))
		return TASK_NEEDS_LOCK;
	do {
		if (startup->run.script)
			result = step_run(&startup->run, &service->scene, service_now(service).ms,
					  &reason);
		else
			result = begin_run(&startup->run, &service->scene, path, &reason);
	} while (result == -EAGAIN && monotonic_us() < deadline_us);
	if (result == -EAGAIN)
		return TASK_READY;

	end_run(&startup->run);
	heap_give_back();
	scheduler_unlock(service->scheduler, task, LOCK_SCENE);
	scheduler_unlock(service->scheduler, task, LOCK_MEMORY);
	service_settle(service);
	log_outcome(path, result, &reason);
	return TASK_IDLE;
}

struct startup *startup_new(struct service *service)
{
	struct startup *startup = malloc(sizeof(*startup));

	if (startup)
		*startup = (struct startup){ .task.run = run_task, .service = service };
	return startup;
}

void startup_free(struct startup *startup)
{
	if (!startup)
		return;
	scheduler_cancel(startup->service->scheduler, &startup->task);
	end_run(&startup->run);
	free(startup);
}

void startup_reload(struct startup *startup)
{
	end_run(&startup->run);
	scheduler_wake(startup->service->scheduler, &startup->task);
}
