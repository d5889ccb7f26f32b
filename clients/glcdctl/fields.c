#include "clients/glcdctl/fields.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clients/glcdctl/picture.h"
#include "common/array.h"
#include "protocol/json.h"

/* False and true by turns. */
static const char *const truths[] = { "no", "yes", "off", "on", "false", "true", "0", "1" };

static int find_truth(const char *word)
{
	for (size_t i = 0; i < ARRAY_SIZE(truths); i++)
		if (strcasecmp(truths[i], word) == 0)
			return (int)(i % 2);
	return -1;
}

bool field_is_truth(const char *word)
{
	return find_truth(word) >= 0;
}

bool field_takes_many(const struct field_spec *field)
{
	if (field->type == FIELD_TEXT)
		return !field[1].required;
	return field->type == FIELD_POINTS || field->type == FIELD_STRINGS ||
	       field->type == FIELD_VALUES;
}

struct placeholder field_placeholder(const struct field_spec *field)
{
	const char *name = field->name;
	struct placeholder placeholder;

	if (field->type == FIELD_BYTES)
		name = "file";
	else if (field->type == FIELD_POINTS)
		name = "x,y";
	else if (field->type == FIELD_VALUES)
		name = "name=value";
	snprintf(placeholder.text, sizeof(placeholder.text), "%s%s", name,
		 field->required && field_takes_many(field) ? "..." : "");
	for (char *at = placeholder.text; *at; at++)
		*at = (char)toupper((unsigned char)*at);
	return placeholder;
}

struct placeholder field_option_name(const struct field_spec *field)
{
	struct placeholder name;

	snprintf(name.text, sizeof(name.text), "%s", field->name);
	for (char *at = name.text; (at = strchr(at, '_'));)
		*at = '-';
	return name;
}

struct placeholder field_option_placeholder(const struct field_spec *field)
{
	struct placeholder words = { "" };

	if (field->type == FIELD_INT || field->type == FIELD_NUMBER)
		return (struct placeholder){ "N" };
	if (strstr(field->name, "-file"))
		return (struct placeholder){ "FILE" };
	if (field->type != FIELD_BOOL && field->type != FIELD_CHOICE)
		return field_placeholder(field);

	for (const struct choice *at = field->choices; at && at->word && !at->alias; at++) {
		size_t used = strlen(words.text);

		snprintf(words.text + used, sizeof(words.text) - used, "%s%s", used ? "|" : "",
			 at->word);
	}
	return words;
}

/* Numbers go as strings, which the daemon accepts, so that it sees just what was typed. */
static cJSON *join(const char *const *words, size_t count)
{
	size_t size = 1;
	cJSON *string;
	char *text, *end;

	for (size_t i = 0; i < count; i++)
		size += strlen(words[i]) + 1;
	end = text = calloc(size, 1);
	for (size_t i = 0; text && i < count; i++)
		end = stpcpy(stpcpy(end, i ? " " : ""), words[i]);
	string = cJSON_CreateString(text);
	free(text);
	return string;
}

static enum status add_item(cJSON *list, enum field_type type, const char *word)
{
	const char *separator = strchr(word, type == FIELD_POINTS ? ',' : '=');
	char *first;
	cJSON *item;
	bool added;

	if (type == FIELD_STRINGS)
		return json_add(list, NULL, cJSON_CreateString(word)) ? STATUS_OK
								      : fail_no_memory();
	if (!separator || separator == word)
		return fail(STATUS_USAGE, "\"%s\" is not of the form %s", word,
			    type == FIELD_POINTS ? "X,Y" : "NAME=VALUE");

	first = strndup(word, separator - word);
	if (type == FIELD_POINTS) {
		item = cJSON_CreateStringArray((const char *[]){ first, separator + 1 }, 2);
		added = cJSON_AddItemToArray(list, item);
	} else {
		item = cJSON_CreateString(separator + 1);
		added = cJSON_AddItemToObject(list, first, item);
	}
	free(first);
	return json_whole(item, added) ? STATUS_OK : fail_no_memory();
}

static enum status add_list(cJSON *object, const struct field_spec *field, const char *const *words,
			    size_t count)
{
	cJSON *list = field->type == FIELD_VALUES ? cJSON_AddObjectToObject(object, field->name)
						  : cJSON_AddArrayToObject(object, field->name);
	enum status status = list ? STATUS_OK : fail_no_memory();

	for (size_t i = 0; i < count && status == STATUS_OK; i++)
		status = add_item(list, field->type, words[i]);
	return status;
}

enum status field_add(cJSON *object, const struct field_spec *field, const char *const *words,
		      size_t count)
{
	cJSON *value;

	switch (field->type) {
	case FIELD_POINTS:
	case FIELD_STRINGS:
	case FIELD_VALUES:
		return add_list(object, field, words, count);
	case FIELD_BOOL:
		if (!field_is_truth(words[0]))
			return fail(STATUS_USAGE, "--%s is \"%s\"; expected yes or no", field->name,
				    words[0]);
		value = cJSON_CreateBool(find_truth(words[0]));
		break;
	case FIELD_NUMBER:
		value = strcmp(words[0], "null") ? join(words, count) : cJSON_CreateNull();
		break;
	case FIELD_INT:
	case FIELD_CHOICE:
	case FIELD_TEXT:
	case FIELD_NAME:
	case FIELD_BYTES:
	case FIELD_VALUE:
		value = join(words, count);
		break;
	default: /* Whatever has a structure is written as JSON. */
		value = words[0][0] == '[' || words[0][0] == '{' ? cJSON_CreateRaw(words[0])
								 : join(words, count);
	}
	return json_add(object, field->name, value) ? STATUS_OK : fail_no_memory();
}

/* A picture may have been converted, so it is left to its content to say what it is. */
static void drop_file_format(cJSON *request, const struct command_spec *spec)
{
	const char *format = cJSON_GetStringValue(cJSON_GetObjectItem(request, "format"));
	const struct field_spec *field = schema_find_field(spec, "format");

	if (!format || !field || field->type != FIELD_CHOICE)
		return;
	for (const struct choice *choice = field->choices; choice->word; choice++) {
		if (choice->value != IMAGE_RAW && strcmp(choice->word, format) == 0) {
			cJSON_DeleteItemFromObject(request, "format");
			return;
		}
	}
}

enum status fields_load_files(cJSON *request, const struct command_spec *spec)
{
	const char *format = cJSON_GetStringValue(cJSON_GetObjectItem(request, "format"));
	bool raw = format && strcmp(format, "raw") == 0;
	enum status status = STATUS_OK;

	for (const struct field_spec *field = spec->fields; field->name && !status; field++) {
		cJSON *value = cJSON_GetObjectItem(request, field->name);
		char *data = NULL;

		if (!value || field->type != FIELD_BYTES)
			continue;
		status = picture_load(&data, value->valuestring, raw);
		if (status == STATUS_OK && !cJSON_SetValuestring(value, data))
			status = fail_no_memory();
		free(data);
		drop_file_format(request, spec);
	}
	return status;
}
