/* Files of requests: send runs each as it is read, and batch gathers them into one. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clients/glcdctl/actions.h"
#include "clients/glcdctl/feeder.h"
#include "clients/glcdctl/item_lines.h"
#include "common/text_reader.h"
#include "protocol/comments.h"
#include "protocol/framer.h"

struct script {
	struct feeder feeder;
	void (*take)(struct script *script, const char *message, size_t size);
	enum comment_state comment;
	char uncommented[TEXT_READER_MAX_BYTES + 1];
	struct framer *framer;
	struct item_lines items;
	bool has_message;

	/* The batch that is being gathered, and the line of each request in it. */
	char batch[LIMIT_MESSAGE_BYTES + 1];
	size_t batch_size, count;
	unsigned long lines[LIMIT_BATCH_REQUESTS];
};

static unsigned long line_of_item(const struct entry *entry, size_t index)
{
	return index < entry->item_count ? entry->item_lines[index] : entry->line;
}

static void relay(struct job *job, const struct entry *entry, const char *text, const cJSON *reply)
{
	cJSON *request = cJSON_Parse(entry->text);
	const cJSON *result;
	size_t index = 0;

	job_relay(job, text, reply);
	if (!job_flag(job, "json") && cJSON_IsTrue(cJSON_GetObjectItem(reply, "ok")) &&
	    output_is_wanted(request, reply))
		output_json(text);
	cJSON_ArrayForEach(result, cJSON_GetObjectItem(reply, "results")) {
		job->line = line_of_item(entry, index++);
		job_relay(job, NULL, result);
	}
	cJSON_Delete(request);
}

static enum status deliver(struct feeder *feeder, const struct entry *entry)
{
	struct job *job = feeder->job;
	const char *text;
	int err = glcdd_request(job->lcd, &text, entry->text);
	cJSON *reply = cJSON_Parse(text);
	const cJSON *blamed = cJSON_GetObjectItem(cJSON_GetObjectItem(reply, "error"), "index");

	relay(job, entry, text, reply);
	if (cJSON_IsNumber(blamed))
		job->line = line_of_item(entry, (size_t)blamed->valueint);
	cJSON_Delete(reply);
	return job_check(job, err);
}

static void send_now(struct script *script, const char *message, size_t size)
{
	(void)size;
	feeder_add(&script->feeder, &(struct entry){ .text = message,
						     .line = framer_line(script->framer),
						     .item_lines = script->items.lines,
						     .item_count = script->items.count });
}

/* A layout may be a list of rows, or the request's fields. Anything with a "cmd" is as for send. */
static void send_layout(struct script *script, const char *message, size_t size)
{
	cJSON *json = cJSON_Parse(message);
	bool is_list = cJSON_IsArray(json);
	bool is_request = cJSON_HasObjectItem(is_list ? json->child : json, "cmd");
	const char *comma = json && json->child ? "," : "";
	char *request;
	int length;

	cJSON_Delete(json);
	if (is_request) {
		send_now(script, message, size);
		return;
	}
	if (is_list)
		length = asprintf(&request, "{\"cmd\":\"layout\",\"rows\":%s}", message);
	else
		length = asprintf(&request, "{\"cmd\":\"layout\"%s%s", comma, message + 1);
	if (length < 0) {
		script->feeder.status = fail_no_memory();
		return;
	}
	send_now(script, request, length);
	free(request);
}

static void gather(struct script *script, const char *message, size_t size)
{
	bool is_array = message[0] == '[';
	cJSON *array = is_array ? cJSON_Parse(message) : NULL;
	size_t count = array ? (size_t)cJSON_GetArraySize(array) : 1;
	size_t inner_size = is_array ? size - 2 : size;
	unsigned long line = framer_line(script->framer);

	cJSON_Delete(array);
	if (script->count + count > LIMIT_BATCH_REQUESTS ||
	    script->batch_size + inner_size + 2 >= sizeof(script->batch)) {
		feeder_refuse(&script->feeder, line,
			      "the file holds more than one batch may; use send");
		script->feeder.stopped = true;
	} else if (count > 0) {
		script->batch[script->batch_size++] = script->count ? ',' : '[';
		memcpy(script->batch + script->batch_size, message + is_array, inner_size);
		script->batch_size += inner_size;
		for (size_t i = 0; i < count; i++)
			script->lines[script->count++] =
				is_array ? item_lines_find(&script->items, i, line) : line;
	}
}

static void send_gathered(struct script *script)
{
	if (script->feeder.status != STATUS_OK || script->count == 0)
		return;
	script->batch[script->batch_size] = ']';
	feeder_add(&script->feeder, &(struct entry){ .text = script->batch,
						     .line = script->lines[0],
						     .item_lines = script->lines,
						     .item_count = script->count });
}

static void act_on(struct script *script, enum framer_result result, const struct problem *problem)
{
	struct feeder *feeder = &script->feeder;
	unsigned long line = framer_line(script->framer), last = framer_last_line(script->framer);

	if (result == FRAMER_MESSAGE) {
		size_t size;
		const char *message = framer_message(script->framer, &size);

		script->has_message = true;
		script->take(script, message, size);
	} else if (result == FRAMER_PROBLEM && last > line) {
		feeder->status =
			fail(STATUS_FAILED, "%s:%lu-%lu: %s", input_name(feeder->job->operand),
			     line, last, problem->message);
	} else if (result == FRAMER_PROBLEM) {
		feeder_refuse(feeder, line, problem->message);
	} else if (result == FRAMER_HTTP) {
		feeder_refuse(feeder, line, "this is HTTP or TLS, not JSON");
		feeder->stopped = true;
	}
	if (result != FRAMER_MORE)
		item_lines_restart(&script->items, result != FRAMER_MESSAGE);
}

static void finish(struct script *script)
{
	struct feeder *feeder = &script->feeder;
	const char *path = input_path(feeder->job->operand);
	struct problem problem;

	act_on(script, framer_finish(script->framer, &problem), &problem);

	/* A pipe may have nothing to say, but an empty file is what a failed export leaves. */
	if (path && !script->has_message && feeder->status == STATUS_OK)
		feeder->status = fail(STATUS_FAILED, "%s holds no request", path);
	send_gathered(script);
}

static void take_text(struct feeder *feeder, const char *text, size_t size)
{
	struct script *script = feeder->context;

	if (size == 0)
		finish(script);
	size = comments_strip(&script->comment, script->uncommented, text, size);
	text = script->uncommented;
	for (size_t used; !feeder->stopped && size > 0; text += used, size -= used) {
		struct problem problem;
		enum framer_result result =
			framer_feed(script->framer, text, size, &used, &problem);

		item_lines_feed(&script->items, text, used);
		act_on(script, result, &problem);
	}
}

static enum status run_script(struct job *job, void (*take)(struct script *, const char *, size_t))
{
	static const struct feeder_ops ops = { .take = take_text,
					       .deliver = deliver,
					       .must_drop_nothing = true };
	struct script *script = calloc(1, sizeof(*script));
	enum status status;

	if (!script)
		return fail_no_memory();
	script->feeder = (struct feeder){ .job = job, .ops = &ops, .context = script };
	script->take = take;
	script->framer = framer_new();
	status = script->framer ? feeder_run(&script->feeder) : fail_no_memory();
	framer_free(script->framer);
	free(script);
	return status;
}

enum status run_send(struct job *job)
{
	return run_script(job, send_now);
}

enum status run_batch(struct job *job)
{
	return run_script(job, gather);
}

enum status run_layout(struct job *job)
{
	if (job->operand && job->operand[0] == '[') {
		if (!cJSON_AddRawToObject(job->request, "rows", job->operand))
			return fail_no_memory();
		job->operand = NULL;
	}
	if (!cJSON_HasObjectItem(job->request, "rows") &&
	    !cJSON_HasObjectItem(job->request, "columns"))
		return run_script(job, send_layout);
	if (job->operand)
		return fail(STATUS_USAGE, "layout takes a file, or --rows or --columns, not both");
	return run_request(job);
}
