#include "daemon/service/session.h"

#include <stdlib.h>
#include <sys/param.h>

#include "common/heap.h"
#include "common/monotonic.h"
#include "daemon/service/job.h"
#include "daemon/service/scheduler.h"

#define LARGE_MESSAGE_BYTES (16 * 1024)
#define CROWD_CLIENTS 8

struct session {
	struct task task; /* First, so that a task is its session. */
	struct service *service;
	const struct session_ops *ops;
	void *context;
	uint64_t owner;

	bool has_job;
	bool is_large;	 /* The message in hand is, or the one that waits for the lock. */
	bool must_yield; /* Others waited for the lock that it held. */
	bool is_waiting;
	size_t message_bytes;
	struct job job;
};

bool session_reserve(struct session *session, size_t message_bytes)
{
	session->message_bytes = message_bytes;
	session->is_large = message_bytes > (size_t)LARGE_MESSAGE_BYTES;
	return !session->is_large ||
	       scheduler_lock(session->service->scheduler, &session->task, LOCK_MEMORY);
}

void session_submit(struct session *session, struct request *request)
{
	job_init(&session->job, session->service, request, session->owner);
	session->has_job = true;
}

static void give_up(struct session *session, enum lock lock)
{
	session->must_yield |= scheduler_unlock(session->service->scheduler, &session->task, lock);
}

static void unlock(struct session *session)
{
	give_up(session, LOCK_SCENE);
	give_up(session, LOCK_MEMORY);
}

/* Returns whether it holds what the job's next step needs. */
static bool take_locks(struct session *session)
{
	struct scheduler *scheduler = session->service->scheduler;
	const struct job *job = &session->job;

	if (job->pass == PASS_DECODING)
		return scheduler_lock(scheduler, &session->task, LOCK_MEMORY);
	return !job_needs_scene(job) || scheduler_lock(scheduler, &session->task, LOCK_SCENE);
}

static void finish(struct session *session, const struct problem *problem)
{
	struct job *job = &session->job;

	session->service->requests++;
	session->service->errors += problem != NULL;
	session->ops->done(session->context, &job->request, problem ? NULL : &job->reply, problem);
	session->is_large |= job->pass != PASS_PLAIN;
	job_release(job);
	session->has_job = false;
	if (session->is_large)
		heap_give_back();
}

void session_refuse(struct session *session, struct request *request, const struct problem *problem)
{
	session_submit(session, request);
	finish(session, problem);
	unlock(session);
	service_settle(session->service);
}

bool session_take_json(struct session *session, const char *message, size_t size)
{
	const struct session_ops *ops = session->ops;
	struct problem problem;
	struct request request;

	if (!session_reserve(session, size))
		return false;
	if (request_parse(&request, message, &problem) < 0 ||
	    (ops->authenticate &&
	     ops->authenticate(session->context, request.token, &problem) < 0) ||
	    request_decode(&request, &problem) < 0)
		session_refuse(session, &request, &problem);
	else
		session_submit(session, &request);
	return true;
}

static enum task_state advance_job(struct session *session)
{
	struct job *job = &session->job;
	bool drafting = job->phase == JOB_DRAFTING;
	bool had_scene = job_needs_scene(job);

	if (drafting && !take_locks(session))
		return TASK_NEEDS_LOCK;
	if (!job_step(job))
		return TASK_ASLEEP;
	if (job->phase == JOB_DRAFTING && had_scene && !job_needs_scene(job)) {
		give_up(session, LOCK_SCENE);
		service_settle(session->service);
	}
	/* A slow snapshot takes much time, but little memory. */
	if (job->snapshot.composer)
		give_up(session, LOCK_MEMORY);
	if (job->phase == JOB_DRAFTING)
		return TASK_READY;

	/* The reply goes before the events that the request causes. */
	unlock(session);
	if (job->phase != JOB_WAITING)
		finish(session, job->phase == JOB_FAILED ? &job->problem : NULL);
	if (drafting)
		service_settle(session->service);
	return TASK_READY;
}

static enum task_state advance(struct session *session)
{
	if (!session->has_job) {
		session->is_large = false;
		if (!session->ops->step(session->context))
			return session->is_large ? TASK_NEEDS_LOCK : TASK_IDLE;
	}
	return session->has_job ? advance_job(session) : TASK_READY;
}

static enum task_state run(struct task *task, int64_t deadline_us)
{
	struct session *session = (struct session *)task;
	enum task_state state;

	session->must_yield = false;
	do
		state = advance(session);
	while (state == TASK_READY && !session->must_yield && monotonic_us() < deadline_us);
	session->is_waiting = state == TASK_ASLEEP;
	if (session->ops->pause)
		session->ops->pause(session->context);
	return state;
}

struct session *session_new(struct service *service, const struct session_ops *ops, void *context,
			    bool lasting)
{
	struct session *session = calloc(1, sizeof(*session));

	if (!session)
		return NULL;
	session->task.run = run;
	session->service = service;
	session->ops = ops;
	session->context = context;
	session->owner = lasting ? ++service->last_session : NO_OWNER;
	service->clients += lasting;
	service->crowd = MAX(service->crowd, service->clients);
	return session;
}

void session_free(struct session *session)
{
	struct service *service;

	if (!session)
		return;
	service = session->service;
	scheduler_cancel(service->scheduler, &session->task);
	job_release(&session->job);

	if (session->owner != NO_OWNER) {
		service->clients--;
		if (scene_has_owned(&service->scene, session->owner))
			service->departed[service->departed_count++] = session->owner;
	}
	free(session);
	service_settle(service);
	if (service->crowd >= CROWD_CLIENTS && service->clients <= service->crowd / 2) {
		service->crowd = service->clients;
		heap_give_back();
	}
}

uint64_t session_serial(const struct session *session)
{
	return session->owner;
}

size_t session_held_bytes(const struct session *session)
{
	const struct job *job = &session->job;

	if (!session->has_job || (session->is_large && job->phase == JOB_DRAFTING))
		return 0;
	return session->message_bytes + request_parsed_bytes(&job->request) + job->reply.capacity;
}

bool session_is_waiting(const struct session *session)
{
	return session->is_waiting;
}

void session_wake(struct session *session)
{
	scheduler_wake(session->service->scheduler, &session->task);
}
