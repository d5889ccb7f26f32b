#include "clients/glcdctl/values.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "clients/glcdctl/picture.h"
#include "protocol/json.h"

struct interpreter {
	struct job *job;
	cJSON *widgets; /* The reply to that query, once it has been needed. */
};

/* *type stays as it is if there is no such widget, which the request itself will then be told. */
static enum status find_type(struct interpreter *interpreter, const char *name, const char **type)
{
	struct job *job = interpreter->job;
	const cJSON *widget;

	if (!interpreter->widgets) {
		const char *reply;
		int err = glcdd_request(job->lcd, &reply, "{\"cmd\":\"widgets\"}");

		if (err < 0 && err != -EREMOTEIO)
			return job_check(job, err);
		interpreter->widgets = cJSON_Parse(reply);
		if (!interpreter->widgets)
			return fail_no_memory();
	}
	cJSON_ArrayForEach(widget, cJSON_GetObjectItem(interpreter->widgets, "widgets"))
		if (text_of(widget, "type") && text_of(widget, "name") &&
		    strcmp(text_of(widget, "name"), name) == 0)
			*type = text_of(widget, "type");
	return STATUS_OK;
}

/* Returns NULL if the word is no list of what the test accepts. */
static cJSON *parse_list(const char *word, cJSON_bool (*accepts)(const cJSON *item))
{
	cJSON *list = cJSON_ParseWithOpts(word, NULL, true);
	bool whole = cJSON_IsArray(list);
	const cJSON *item;

	cJSON_ArrayForEach(item, list)
		whole = whole && accepts(item);
	return json_whole(list, whole);
}

/* Returns NULL if the word is text for this type of widget, which is "" if it is not known. */
static cJSON *read_word(const char *word, const char *type)
{
	if (strcmp(type, "label") == 0)
		return NULL;
	if (strcmp(type, "log") == 0)
		return parse_list(word, cJSON_IsString);
	if (*type && strcmp(word, "null") == 0)
		return cJSON_CreateNull();

	/* A table shows its numbers as they are spelt, and its errors are the daemon's to name. */
	if (strcmp(type, "table") == 0 && word[0] == '[')
		return cJSON_CreateRaw(word);
	return parse_list(word, cJSON_IsNumber);
}

static enum status load_picture(cJSON *value)
{
	char *data;
	enum status status = picture_load(&data, value->valuestring + 1, false);

	if (status == STATUS_OK && !cJSON_SetValuestring(value, data))
		status = fail_no_memory();
	free(data);
	return status;
}

static enum status interpret(struct interpreter *interpreter, cJSON *parent, cJSON *value,
			     const char *name, const char *type)
{
	const char *word = cJSON_GetStringValue(value);
	enum status status = STATUS_OK;
	cJSON *meaning;

	if (!word || (word[0] != '[' && word[0] != '@' && strcmp(word, "null") != 0))
		return STATUS_OK;
	if (!type) {
		type = "";
		status = find_type(interpreter, name, &type);
	}
	if (status == STATUS_OK && word[0] == '@' && strcmp(type, "image") == 0)
		return load_picture(value);

	meaning = read_word(word, type);
	if (meaning) {
		/* The key moves over, as cJSON could replace by key only the first of two alike. */
		meaning->string = value->string;
		meaning->type |= value->type & cJSON_StringIsConst;
		value->string = NULL;
		cJSON_ReplaceItemViaPointer(parent, value, meaning);
	}
	return status;
}

enum status values_interpret(struct job *job, cJSON *request)
{
	struct interpreter interpreter = { .job = job };
	cJSON *values = cJSON_GetObjectItemCaseSensitive(request, "values");
	enum status status = STATUS_OK;

	if (text_of(request, "name"))
		status = interpret(&interpreter, request, cJSON_GetObjectItem(request, "value"),
				   text_of(request, "name"), text_of(request, "type"));
	for (cJSON *value = values ? values->child : NULL, *next; value && !status; value = next) {
		next = value->next;
		status = interpret(&interpreter, values, value, value->string, NULL);
	}
	cJSON_Delete(interpreter.widgets);
	return status;
}

enum status values_set(struct job *job, const char *widget, const char *word, bool literal)
{
	cJSON *request = request_new("set");
	enum status status = STATUS_OK;

	if (!cJSON_AddStringToObject(cJSON_AddObjectToObject(request, "values"), widget, word))
		status = fail_no_memory();
	if (status == STATUS_OK && !literal)
		status = values_interpret(job, request);
	if (status == STATUS_OK)
		status = job_ask(job, request, NULL);
	cJSON_Delete(request);
	return status;
}
