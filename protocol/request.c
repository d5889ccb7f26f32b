#include "protocol/request.h"

#include <stdlib.h>
#include <string.h>

#include "protocol/command_decode.h"
#include "protocol/json.h"
#include "protocol/limit.h"
#include "protocol/outline.h"

#define PARSED_VALUE_BYTES                                                                         \
	(sizeof(cJSON) + 64) /* With its spelling, and the allocator's share.                      \
			      */

static cJSON *parse(const char *text, struct problem *problem)
{
	size_t values;

	outline_skip(text, &values);
	if (values <= LIMIT_REQUEST_VALUES)
		return json_parse(text, problem);
	problem_describe(problem, PROBLEM_TOO_LARGE, NULL,
			 "the request holds %zu JSON values; the limit is %d", values,
			 LIMIT_REQUEST_VALUES);
	return NULL;
}

/* Keeps the text of the batch's array, and parses the message as if that were empty. */
static cJSON *parse_around(struct request *request, const char *message, const char *array,
			   struct problem *problem)
{
	size_t values, before = array + 1 - message;
	const char *closing = outline_skip(array, &values) - 1;
	char *rest = pool_array(&request->pool, before + strlen(closing) + 1, 1);

	request->batch_text = strndup(array, closing + 1 - array);
	if (!rest || !request->batch_text) {
		(void)problem_no_memory(problem);
		return NULL;
	}
	stpcpy(mempcpy(rest, message, before), closing);
	return parse(rest, problem);
}

static int read_envelope(struct request *request, struct problem *problem)
{
	struct envelope envelope = { 0 };
	int err = 0;

	if (!request->json)
		return -EINVAL;
	if (cJSON_IsObject(request->json))
		err = envelope_decode(request->json, &envelope, problem);
	request->quiet = envelope.quiet;
	request->close = envelope.close;
	request->token = envelope.token;
	request->screen_name = envelope.screen;
	request->id = envelope.id;
	return err;
}

int request_parse(struct request *request, const char *message, struct problem *problem)
{
	const char *array = outline_find_batch(message);

	*request = (struct request){ 0 };
	request->json =
		array ? parse_around(request, message, array, problem) : parse(message, problem);
	return read_envelope(request, problem);
}

int request_parse_saved(struct request *request, const char *message, struct problem *problem)
{
	if (outline_find_batch(message))
		return request_parse(request, message, problem);
	*request = (struct request){ .json = json_parse(message, problem) };
	return read_envelope(request, problem);
}

static int list_batch(struct request *request, struct problem *problem)
{
	size_t count = outline_split(request->batch_text, NULL, 0);

	request->is_batch = true;
	if (count > LIMIT_BATCH_REQUESTS)
		return problem_set(problem, PROBLEM_TOO_LARGE, NULL,
				   "the batch holds %zu requests; the limit is %d", count,
				   LIMIT_BATCH_REQUESTS);
	request->items = pool_array(&request->pool, count, sizeof(*request->items));
	if (!request->items)
		return problem_no_memory(problem);
	request->count = outline_split(request->batch_text, request->items, count);
	return 0;
}

int request_decode(struct request *request, struct problem *problem)
{
	struct command *command;
	int err;

	if (cJSON_IsArray(request->json))
		return list_batch(request, problem);

	command = pool_array(&request->pool, 1, sizeof(*command));
	if (!command)
		return problem_no_memory(problem);
	command->screen_name = request->screen_name;
	err = command_decode(request->json, command, &request->pool, problem);
	if (err < 0)
		return err;
	if (command->id == COMMAND_BATCH)
		return list_batch(request, problem);
	request->commands = command;
	request->count = 1;
	return 0;
}

static int decode_item(struct batch_item *item, const char *screen_name, struct problem *problem)
{
	struct envelope envelope = { .screen = screen_name };
	char found[80];
	int err;

	if (!cJSON_IsObject(item->json)) {
		json_describe(item->json, found, sizeof(found));
		return problem_set(problem, PROBLEM_BAD_REQUEST, NULL,
				   "a batch holds requests such as " REQUEST_EXAMPLE ", not %s%s",
				   found, cJSON_IsArray(item->json) ? "; batches do not nest" : "");
	}
	err = envelope_decode(item->json, &envelope, problem);
	item->id = envelope.id;
	item->command.screen_name = envelope.screen;
	if (err == 0)
		err = command_decode(item->json, &item->command, &item->pool, problem);
	if (err < 0)
		return err;

	if (item->command.id == COMMAND_BATCH)
		return problem_set(problem, PROBLEM_BAD_REQUEST, "cmd", "batches do not nest");
	if (item->command.id == COMMAND_SUBSCRIBE)
		return problem_set(problem, PROBLEM_BAD_REQUEST, "cmd",
				   "subscribe cannot be part of a batch");
	return 0;
}

static void release_item(struct batch_item *item)
{
	cJSON_Delete(item->json);
	pool_release(&item->pool);
	memset(item, 0, sizeof(*item));
}

int request_command(struct request *request, size_t index, const struct command **command,
		    struct problem *problem)
{
	struct batch_item *item = &request->item;

	if (request->commands) {
		*command = &request->commands[index];
		return 0;
	}
	release_item(item);
	*command = &item->command;
	item->json = parse(request->items[index], problem);
	return item->json ? decode_item(item, request->screen_name, problem) : -EINVAL;
}

static size_t count_values(const cJSON *json)
{
	size_t count = 0;

	for (; json; json = json->next)
		count += 1 + count_values(json->child);
	return count;
}

size_t request_parsed_bytes(const struct request *request)
{
	size_t values = count_values(request->json) + count_values(request->item.json);
	size_t each = request->commands ? sizeof(*request->commands) : sizeof(*request->items);

	return values * PARSED_VALUE_BYTES + request->count * each;
}

void request_release(struct request *request)
{
	release_item(&request->item);
	cJSON_Delete(request->json);
	free(request->batch_text);
	pool_release(&request->pool);
	*request = (struct request){ 0 };
}
