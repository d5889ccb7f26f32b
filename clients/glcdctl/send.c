/* Files of requests: send runs each as it is read, and batch gathers them into one. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clients/glcdctl/actions.h"
#include "clients/glcdctl/item_lines.h"
#include "common/text_reader.h"
#include "protocol/comments.h"
#include "protocol/framer.h"

struct script {
	struct job *job;
	const char *name;
	enum comment_state comment;
	char uncommented[TEXT_READER_MAX_BYTES + 1];
	struct framer *framer;
	struct item_lines items;
	enum status status;
	bool has_message, stopped;
	void (*take)(struct script *script, const char *message, size_t size);

	/* The batch that is being gathered, and the line of each request in it. */
	char batch[LIMIT_MESSAGE_BYTES + 1];
	size_t batch_size, count;
	unsigned long lines[LIMIT_BATCH_REQUESTS];
};

static void refuse(struct script *script, unsigned long line, const char *why)
{
	script->status = fail(STATUS_FAILED, "%s:%lu: %s", script->name, line, why);
}

/* Whether a request, or any in a batch, is there for its reply. */
static bool has_query(const cJSON *request)
{
	const char *name = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(request, "cmd"));
	int id = name ? schema_find_command(name) : COMMAND_BATCH;
	const cJSON *item;

	cJSON_ArrayForEach(item, request)
		if (id == COMMAND_BATCH && has_query(item))
			return true;
	return id == COMMAND_INFO || id == COMMAND_STATS || id == COMMAND_SCREENS ||
	       id == COMMAND_SNAPSHOT || id == COMMAND_HELP;
}

/* The request of a batch that a reply blames, or SIZE_MAX. */
static size_t blamed_index(const char *text)
{
	cJSON *reply = cJSON_Parse(text);
	const cJSON *index = cJSON_GetObjectItem(cJSON_GetObjectItem(reply, "error"), "index");
	size_t found = cJSON_IsNumber(index) ? (size_t)index->valueint : SIZE_MAX;

	cJSON_Delete(reply);
	return found;
}

/* Returns false if it failed, with *index set by blamed_index(). */
static bool submit(struct script *script, const char *message, size_t *index)
{
	cJSON *request = cJSON_Parse(message);
	const char *reply;
	int err = glcdd_request(script->job->lcd, &reply, message);

	if (reply && (job_flag(script->job, "json") || (err == 0 && has_query(request)))) {
		puts(reply);
		fflush(stdout);
	}
	cJSON_Delete(request);
	*index = err < 0 ? blamed_index(reply) : SIZE_MAX;
	return err == 0;
}

static void blame(struct script *script, unsigned long line)
{
	const struct glcdd *lcd = script->job->lcd;

	refuse(script, line, glcdd_error_message(lcd));
	if (glcdd_get_fd(lcd) < 0)
		script->status = STATUS_UNREACHABLE;
	script->stopped = glcdd_get_fd(lcd) < 0 || !strcmp(glcdd_error_code(lcd), "unauthorized");
}

static void send_now(struct script *script, const char *message, size_t size)
{
	size_t index;

	(void)size;
	if (!submit(script, message, &index))
		blame(script, item_lines_find(&script->items, index, framer_line(script->framer)));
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
		refuse(script, line, "the file holds more than one batch may; use send");
		script->stopped = true;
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
	size_t index;

	if (script->status != STATUS_OK || script->count == 0)
		return;
	script->batch[script->batch_size] = ']';
	if (!submit(script, script->batch, &index))
		blame(script, script->lines[index < script->count ? index : 0]);
}

static void act_on(struct script *script, enum framer_result result, const struct problem *problem)
{
	unsigned long line = framer_line(script->framer);

	if (result == FRAMER_MESSAGE) {
		size_t size;
		const char *message = framer_message(script->framer, &size);

		script->has_message = true;
		script->take(script, message, size);
	} else if (result == FRAMER_PROBLEM && framer_last_line(script->framer) > line) {
		script->status = fail(STATUS_FAILED, "%s:%lu-%lu: %s", script->name, line,
				      framer_last_line(script->framer), problem->message);
	} else if (result == FRAMER_PROBLEM) {
		refuse(script, line, problem->message);
	} else if (result == FRAMER_HTTP) {
		refuse(script, line, "this is HTTP or TLS, not JSON");
		script->stopped = true;
	}
	if (result != FRAMER_MORE)
		item_lines_restart(&script->items, result != FRAMER_MESSAGE);
}

static void take_text(struct script *script, const char *text, size_t size)
{
	size = comments_strip(&script->comment, script->uncommented, text, size);
	text = script->uncommented;
	for (size_t used; !script->stopped && size > 0; text += used, size -= used) {
		struct problem problem;
		enum framer_result result =
			framer_feed(script->framer, text, size, &used, &problem);

		item_lines_feed(&script->items, text, used);
		act_on(script, result, &problem);
	}
}

static int read_script(struct script *script, struct text_reader *reader)
{
	struct problem problem;
	const char *text;
	ssize_t size = 0;

	while (!script->stopped && (size = text_reader_read(reader, &text)) > 0)
		take_text(script, text, size);
	if (!script->stopped && size == 0)
		act_on(script, framer_finish(script->framer, &problem), &problem);

	/* A pipe may have nothing to say, but an empty file is what a failed export leaves. */
	if (size == 0 && !script->has_message && !script->status &&
	    input_path(script->job->operand))
		script->status = fail(STATUS_FAILED, "%s holds no request", script->name);
	return size < 0 ? (int)size : 0;
}

static enum status run_script(struct job *job, void (*take)(struct script *, const char *, size_t))
{
	struct script *script = calloc(1, sizeof(*script));
	struct text_reader *reader = NULL;
	enum status status;
	int err;

	if (!script)
		return fail_no_memory();
	script->job = job;
	script->name = input_name(job->operand);
	script->take = take;
	script->framer = framer_new();
	err = script->framer ? text_reader_open(&reader, input_path(job->operand)) : -ENOMEM;
	if (err == 0)
		err = read_script(script, reader);
	if (err == 0)
		send_gathered(script);
	status = err < 0 ? fail(STATUS_FAILED, "cannot read %s: %s", script->name, strerror(-err))
			 : script->status;
	text_reader_close(reader);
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
