#include "protocol/reply.h"

#include <stdlib.h>
#include <string.h>

#include "protocol/json.h"
#include "protocol/limit.h"

/* A number goes back as it was spelt, so that not even a 64-bit id is rounded. */
static bool add_id(cJSON *object, const cJSON *id)
{
	if (!id)
		return true;
	return json_add(object, "id",
			cJSON_IsNumber(id) ? cJSON_CreateRaw(id->valuestring)
					   : cJSON_CreateString(id->valuestring));
}

static cJSON *begin(bool ok, const cJSON *id)
{
	cJSON *object = cJSON_CreateObject();

	return json_whole(object,
			  json_add(object, "ok", cJSON_CreateBool(ok)) && add_id(object, id));
}

cJSON *reply_begin_result(const struct request *request)
{
	return begin(true, request->is_batch ? request->item.id : request->id);
}

static int append(struct reply *reply, const char *text, struct problem *problem)
{
	size_t size = reply->size + (reply->size > 0) + strlen(text);

	if (size > (size_t)LIMIT_UNREAD_BYTES && !reply->is_unlimited)
		return problem_set(problem, PROBLEM_TOO_LARGE, NULL,
				   "the batch's results are longer than the limit of %d bytes; ask "
				   "for fewer at a time",
				   LIMIT_UNREAD_BYTES);
	if (size >= reply->capacity) {
		char *larger = realloc(reply->results, 2 * size + 1);

		if (!larger)
			return problem_no_memory(problem);
		reply->results = larger;
		reply->capacity = 2 * size + 1;
	}
	stpcpy(stpcpy(reply->results + reply->size, reply->size ? "," : ""), text);
	reply->size = size;
	return 0;
}

int reply_add_result(struct reply *reply, const cJSON *result, struct problem *problem)
{
	char *text = cJSON_PrintUnformatted(result);
	int err = text ? append(reply, text, problem) : problem_no_memory(problem);

	free(text);
	return err;
}

void reply_release(struct reply *reply)
{
	free(reply->results);
	*reply = (struct reply){ 0 };
}

char *reply_success(const struct reply *reply, const struct request *request)
{
	const char *results = reply->results ? reply->results : "";
	cJSON *object, *array;

	if (!request->is_batch)
		return strdup(results);
	object = begin(true, request->id);
	array = cJSON_AddArrayToObject(object, "results");
	return json_line(object, json_add(array, NULL, cJSON_CreateRaw(results)));
}

static cJSON *describe(const struct problem *problem)
{
	cJSON *error = cJSON_CreateObject();
	bool whole = cJSON_AddStringToObject(error, "code", problem_code_name(problem->code));

	if (whole && problem->index != PROBLEM_NO_INDEX)
		whole = cJSON_AddNumberToObject(error, "index", problem->index);
	if (whole && problem->field[0])
		whole = cJSON_AddStringToObject(error, "field", problem->field);
	return json_whole(error,
			  whole && cJSON_AddStringToObject(error, "message", problem->message));
}

char *reply_failure(const struct request *request, const struct problem *problem)
{
	cJSON *object = begin(false, request->id ? request->id : request->item.id);

	return json_line(object, json_add(object, "error", describe(problem)));
}
