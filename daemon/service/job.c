#include "daemon/service/job.h"

#include <assert.h>
#include <stdlib.h>
#include <sys/param.h>

#include "protocol/schema.h"

void job_init(struct job *job, struct service *service, struct request *request, uint64_t owner)
{
	*job = (struct job){
		.service = service,
		.request = *request,
		.first_wait = request->count,
		.edit = { .draft = &job->draft, .owner = owner, .refuses_large_images = true },
	};
	*request = (struct request){ 0 };
}

bool job_needs_scene(const struct job *job)
{
	return job->phase == JOB_DRAFTING && job->edits &&
	       (job->pass == PASS_PLAIN || job->pass == PASS_FINAL);
}

void job_release(struct job *job)
{
	free(job->snapshot.composer);
	edit_release(&job->edit);
	scene_release(&job->draft);
	reply_release(&job->reply);
	request_release(&job->request);
}

static void start_pass(struct job *job, enum job_pass pass)
{
	edit_rewind(&job->edit);
	job->edit.refuses_large_images = false;
	scene_release(&job->draft);
	reply_release(&job->reply);
	job->pass = pass;
	job->snapshot.was_left_out = false;
	job->command = NULL;
	job->next = job->snapshots = job->qr_codes = job->notifications = job->keys = 0;
	job->first_wait = job->request.count;
}

/* Adds the result of the command that has just run. */
static int answer(struct job *job, const struct command *command)
{
	const struct query query = { job->service,
				     &job->draft,
				     &job->edit,
				     command,
				     reply_begin_result(&job->request),
				     &job->problem,
				     &job->snapshot };
	int err = query.result ? query_answer(&query) : problem_no_memory(&job->problem);

	if (err == 0)
		err = reply_add_result(&job->reply, query.result, &job->problem);
	cJSON_Delete(query.result);
	return err;
}

static int refresh(struct job *job, const struct refresh_args *args)
{
	if (args->reset && !(job->service->config.display->wiring.wired & PIN(RESET)))
		return problem_set(
			&job->problem, PROBLEM_UNSUPPORTED, "reset",
			"there is no reset in --pins; wire it if the module has that pin, "
			"or cycle the module's power");
	job->flags |= PANEL_HEAL | (args->reset ? PANEL_RESET : 0);
	return 0;
}

static int run_command(struct job *job, const struct command *command)
{
	const struct fonts *fonts = job->draft.config->fonts;
	unsigned int failures = fonts_failures(fonts);
	int err = 0;

	if (command_edits(command))
		err = edit_apply(&job->edit, command, &job->problem);
	else if (command->id == COMMAND_REFRESH)
		err = refresh(job, &command->refresh);
	else if (command->id == COMMAND_SUBSCRIBE && job->edit.owner == NO_OWNER)
		err = problem_set(&job->problem, PROBLEM_UNSUPPORTED, "cmd",
				  "subscribe needs a connection that lasts");
	if (err == 0)
		err = answer(job, command);
	/* Drawing cannot fail: short of memory, it leaves glyphs out. */
	return fonts_failures(fonts) == failures ? err : problem_no_memory(&job->problem);
}

/* What can be known to fail is refused before the batch takes effect. */
static int check_wait(struct job *job, const struct command *command)
{
	const struct wiring *wiring = &job->service->config.display->wiring;

	if (command->id == COMMAND_SAVE && !job->service->saver)
		return problem_set(&job->problem, PROBLEM_UNSUPPORTED, NULL,
				   "there is nowhere to save; start glcdd with --state-dir");
	if (command->id != COMMAND_SNAPSHOT)
		return 0;
	if (wiring->backend != BACKEND_SIM && !wiring->read)
		return problem_set(&job->problem, PROBLEM_UNSUPPORTED, "source",
				   "the glass cannot be read back without --read yes, which needs "
				   "wiring that is safe for 5 V on the data lines");
	if (command->snapshot.page.given)
		return problem_set(
			&job->problem, PROBLEM_UNSUPPORTED, "page",
			"the glass shows the page whose turn it is; use source \"model\"");
	if (command->snapshot.layer != SNAPSHOT_ALL)
		return problem_set(&job->problem, PROBLEM_UNSUPPORTED, "layer",
				   "the glass shows all layers at once; use source \"model\"");
	return 0;
}

static bool waits(const struct command *command)
{
	return command->id == COMMAND_SYNC || command->id == COMMAND_SAVE ||
	       (command->id == COMMAND_SNAPSHOT && command->snapshot.source == SOURCE_GLASS);
}

static int blame_early_wait(struct job *job)
{
	int err = request_command(&job->request, --job->next, &job->command, &job->problem);
	enum command_id id = job->command->id;

	if (err < 0)
		return err;
	return problem_set(&job->problem, PROBLEM_BAD_REQUEST, "cmd",
			   "%s may only end a batch: it runs after the batch has taken effect",
			   id == COMMAND_SNAPSHOT ? "a snapshot of the glass"
						  : schema_command(id)->name);
}

static int count_one(struct job *job, int *count, int limit, const char *things)
{
	if (++*count <= limit)
		return 0;
	return problem_set(&job->problem, PROBLEM_TOO_LARGE, NULL,
			   "the batch holds more than the limit of %d %s", limit, things);
}

static int count_costly(struct job *job)
{
	switch (job->command->id) {
	case COMMAND_SNAPSHOT:
		return count_one(job, &job->snapshots, LIMIT_BATCH_SNAPSHOTS, "snapshots");
	case COMMAND_QR:
		return count_one(job, &job->qr_codes, LIMIT_BATCH_QR_CODES, "QR codes");
	case COMMAND_NOTIFY:
		return count_one(job, &job->notifications, LIMIT_BATCH_NOTIFICATIONS,
				 "notifications");
	case COMMAND_KEY:
		return count_one(job, &job->keys, LIMIT_BATCH_KEYS, "keys");
	default:
		return 0;
	}
}

static int draft(struct job *job)
{
	if (command_edits(job->command) && !job->edits) {
		/* The copy that earlier queries saw may be out of date by the time of the lock. */
		job->edits = true;
		scene_release(&job->draft);
		return -EAGAIN;
	}
	if (!job->draft.config)
		scene_copy(&job->draft, &job->service->scene);
	if (!job->snapshot.composer && count_costly(job) < 0)
		return -EINVAL;
	job->snapshot.must_be_quick = job->edits && job->pass != PASS_REPORTING;
	if (waits(job->command)) {
		job->first_wait = MIN(job->first_wait, job->next);
		return check_wait(job, job->command);
	}
	if (job->first_wait < job->next)
		return blame_early_wait(job);
	job->edit.now_ms = service_now(job->service).ms;
	return run_command(job, job->command);
}

static void commit(struct job *job)
{
	struct service *service = job->service;

	if (job->edits)
		scene_commit(&service->scene, &job->draft, service_now(service).ms);
	scene_release(&job->draft);
	assert(!service->unposted.first);
	service->unposted = job->edit.notices;
	job->edit.notices = (struct notices){ 0 };
	if (job->flags)
		presenter_touch(&service->presenter, job->flags);
}

/* Returns false if another pass follows. */
static bool end_pass(struct job *job)
{
	struct scene before;

	if (job->pass == PASS_DECODING) {
		start_pass(job, PASS_FINAL);
		return false;
	}
	if (job->snapshot.was_left_out) {
		scene_copy(&before, &job->service->scene);
		commit(job);
		start_pass(job, PASS_REPORTING);
		job->draft = before;
		job->reply.is_unlimited = true; /* It is too late to refuse. */
		return false;
	}
	if (job->pass != PASS_REPORTING)
		commit(job);
	scene_release(&job->draft);
	edit_release(&job->edit);
	job->next = job->first_wait;
	return true;
}

static void begin_wait(struct job *job)
{
	struct service *service = job->service;
	enum command_id id = job->command->id;

	if (id == COMMAND_SAVE) {
		job->save_ticket = saver_demand(service->saver);
		service_settle(service);
	} else {
		if (id == COMMAND_SNAPSHOT)
			presenter_touch(&service->presenter, PANEL_READ_GLASS);
		job->ticket = presenter_ticket(&service->presenter, service_now(service).ms);
		service_present(service);
	}
}

static int end_wait(struct job *job)
{
	struct service *service = job->service;
	int err = job->command->id == COMMAND_SAVE
			  ? saver_outcome(service->saver, job->save_ticket, &job->problem)
			  : presenter_outcome(&service->presenter, job->ticket, &job->problem);

	return err < 0 ? err : answer(job, job->command);
}

/* Returns 0 once the command has ended, -EAGAIN until then, or an error. */
static int step_command(struct job *job)
{
	if (!job->command) {
		int err = request_command(&job->request, job->next, &job->command, &job->problem);

		if (err < 0)
			return err;
		if (job->phase == JOB_WAITING)
			begin_wait(job);
	}
	return job->phase == JOB_WAITING ? end_wait(job) : draft(job);
}

bool job_step(struct job *job)
{
	size_t count = job->request.count;

	if (job->next < count) {
		int err = step_command(job);

		if (err == -EAGAIN)
			return job->phase == JOB_DRAFTING;
		if (err == -EBUSY) {
			start_pass(job, PASS_DECODING);
			return true;
		}
		if (err < 0) {
			if (job->request.is_batch)
				job->problem.index = (int)job->next;
			job->phase = JOB_FAILED;
			return true;
		}
		job->command = NULL;
		job->next++;
	}
	if (job->next < count)
		return true;
	if (job->phase == JOB_DRAFTING && !end_pass(job))
		return true;
	job->phase = job->next < count ? JOB_WAITING : JOB_DONE;
	return true;
}
