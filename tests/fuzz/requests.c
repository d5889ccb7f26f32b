/*
 * A client's stream of JSON: framed whole and in pieces, decoded, run as the service runs it, and
 * answered. The last byte also chooses the module.
 */
#include <stdlib.h>
#include <sys/param.h>

#include "daemon/service/job.h"
#include "protocol/framer.h"
#include "tests/fuzz/fuzz.h"
#include "tests/fuzz/scenery.h"
#include "tests/support/random.h"

#define OWNER 1
#define LONGEST_PIECE 9

struct stream {
	struct framer *framer;
	const char *at, *end;
	struct random *pieces; /* NULL if it comes whole. */
	bool finished;
	struct problem problem;
};

/* Returns FRAMER_MORE only when all has been read. */
static enum framer_result next_event(struct stream *stream)
{
	enum framer_result result = FRAMER_MORE;

	while (result == FRAMER_MORE && stream->at < stream->end) {
		size_t size = stream->end - stream->at, used;
		size_t most = stream->pieces ? random_next(stream->pieces) % LONGEST_PIECE : size;

		result = framer_feed(stream->framer, stream->at, MIN(size, most), &used,
				     &stream->problem);
		require(used <= MIN(size, most), "the framer used bytes that it was not given");
		stream->at += used;
	}
	if (result != FRAMER_MORE || stream->finished)
		return result;
	stream->finished = true;
	return framer_finish(stream->framer, &stream->problem);
}

static enum framer_result next_shared_event(struct stream *whole, struct stream *split)
{
	enum framer_result result = next_event(whole);
	bool same = next_event(split) == result && whole->at == split->at &&
		    framer_line(whole->framer) == framer_line(split->framer);
	size_t size;

	if (same && result == FRAMER_MESSAGE)
		same = strcmp(framer_message(whole->framer, &size),
			      framer_message(split->framer, &size)) == 0;
	if (same && result == FRAMER_PROBLEM)
		same = whole->problem.code == split->problem.code &&
		       strcmp(whole->problem.message, split->problem.message) == 0;
	require(same, "line %lu depends on how it is split", framer_line(whole->framer));
	return result;
}

/* Takes over the line. */
static void require_reply(char *line, bool ok)
{
	cJSON *json = cJSON_ParseWithOpts(line, NULL, true);
	const cJSON *verdict = cJSON_GetObjectItemCaseSensitive(json, "ok");

	require(ok ? cJSON_IsTrue(verdict) : cJSON_IsFalse(verdict), "a bad reply: %s", line);
	require_utf8(line);
	for (const char *at = line; *at; at++)
		require((unsigned char)*at >= ' ', "a reply holds a control character: %s", line);
	cJSON_Delete(json);
	free(line);
}

static void refuse(const struct request *request, const struct problem *problem)
{
	require_sound_problem(problem);
	require_reply(reply_failure(request, problem), false);
}

/* A request that goes on to wait for the panel has taken effect, and is left there. */
static void run_job(struct service *service, struct request *request)
{
	uint32_t before = scenery_fingerprint(&service->scene);
	struct job job;
	bool may_change;

	job_init(&job, service, request, OWNER);
	while (job.phase == JOB_DRAFTING)
		require(job_step(&job), "a draft waits for the panel");
	if (job.phase == JOB_FAILED)
		refuse(&job.request, &job.problem);
	else if (job.phase == JOB_DONE)
		require_reply(reply_success(&job.reply, &job.request), true);
	may_change = job.edits && job.phase != JOB_FAILED;
	job_release(&job);
	notices_release(&service->unposted);
	require(may_change || scenery_fingerprint(&service->scene) == before,
		"a request that failed, or only asked, changed the scene");
}

static void run_message(struct service *service, const struct framer *framer)
{
	size_t size;
	const char *text = framer_message(framer, &size);
	char *message = exact_copy(text, size + 1);
	struct problem problem = { 0 };
	struct request request;
	int err = request_parse(&request, message, &problem);

	free(message);
	if (err < 0 || request_decode(&request, &problem) < 0)
		refuse(&request, &problem);
	else
		run_job(service, &request);
	request_release(&request);
}

static void run_stream(struct service *service, const char *text, size_t size)
{
	struct random pieces = { size };
	struct stream whole = { framer_new(), text, text + size, .pieces = NULL };
	struct stream split = { framer_new(), text, text + size, .pieces = &pieces };
	enum framer_result result;

	require(whole.framer && split.framer, "out of memory");
	do {
		result = next_shared_event(&whole, &split);
		if (result == FRAMER_MESSAGE)
			run_message(service, whole.framer);
		else if (result == FRAMER_PROBLEM)
			refuse(&(struct request){ 0 }, &whole.problem);
	} while (result == FRAMER_MESSAGE || result == FRAMER_PROBLEM);
	framer_free(whole.framer);
	framer_free(split.framer);
}

static struct moment read_clock(void *context)
{
	(void)context;
	return SCENERY_NOW;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct scene_config *scene_config = scenery_scene_config(size ? data[size - 1] : 0);
	const struct display_config display = { .module = *scene_config->module };
	/* It has no panel, whose thread would make no two runs alike. */
	struct service service = {
		.config = { .display = &display,
			    .fonts = scene_config->fonts,
			    .clock = read_clock },
		.scene_config = *scene_config,
	};

	require(scene_init(&service.scene, scene_config) == 0, "out of memory");
	run_stream(&service, (const char *)data, size);
	require_honest_timers(&service.scene);
	scene_remove_owned(&service.scene, OWNER);
	require_survives_restart(&service.scene);
	scene_release(&service.scene);
	return 0;
}
