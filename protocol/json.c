#include "protocol/json.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/utf8.h"

#define NUMBER_BYTES "0123456789+-.eE"
#define SPACE_BYTES " \t\r\n"
#define QUOTED_BYTES 40

static const char *next_number(const char *at)
{
	for (; *at && *at != '-' && (*at < '0' || *at > '9'); at++)
		if (*at == '"')
			for (at++; *at != '"'; at++)
				at += *at == '\\';
	return at;
}

/* The numbers of the tree are in the order of the text, so one walk pairs them. */
static bool keep_spellings(cJSON *value, const char **at)
{
	for (; value; value = value->next) {
		if (cJSON_IsNumber(value)) {
			const char *start = next_number(*at);

			*at = start + strspn(start, NUMBER_BYTES);
			value->valuestring = strndup(start, *at - start);
			if (!value->valuestring)
				return false;
		} else if (!keep_spellings(value->child, at)) {
			return false;
		}
	}
	return true;
}

cJSON *json_parse(const char *message, struct problem *problem)
{
	cJSON *json;

	errno = 0;
	json = cJSON_ParseWithOpts(message, NULL, true);
	/* The framer has checked the grammar, which leaves cJSON one thing to object to. */
	if (!json && errno != ENOMEM) {
		problem_describe(problem, PROBLEM_BAD_JSON, NULL,
				 "a \\u escape is half of a surrogate pair");
		return NULL;
	}
	json = json_whole(json, json && keep_spellings(json, &message));
	if (!json)
		(void)problem_no_memory(problem);
	return json;
}

char *json_text(const cJSON *value)
{
	return cJSON_IsString(value) || cJSON_IsNumber(value) ? value->valuestring : NULL;
}

bool json_number(const cJSON *value, double *number)
{
	const char *start;
	char *end;

	if (cJSON_IsNumber(value)) {
		*number = value->valuedouble;
		return isfinite(*number);
	}
	if (!cJSON_IsString(value))
		return false;

	start = value->valuestring + strspn(value->valuestring, SPACE_BYTES);
	*number = strtod(start, &end);
	return end > start && end <= start + strspn(start, NUMBER_BYTES) &&
	       end[strspn(end, SPACE_BYTES)] == '\0' && isfinite(*number);
}

void json_describe(const cJSON *value, char *text, size_t size)
{
	if (cJSON_IsString(value)) {
		const char *string = value->valuestring;
		int length = (int)utf8_valid_length(string, strnlen(string, QUOTED_BYTES));

		snprintf(text, size, "\"%.*s%s\"", length, string, string[length] ? "..." : "");
	} else if (cJSON_IsNumber(value)) {
		snprintf(text, size, "%s", value->valuestring);
	} else if (cJSON_IsArray(value)) {
		snprintf(text, size, "an array of %d", cJSON_GetArraySize(value));
	} else if (cJSON_IsBool(value)) {
		snprintf(text, size, "%s", cJSON_IsTrue(value) ? "true" : "false");
	} else {
		snprintf(text, size, "%s", cJSON_IsObject(value) ? "an object" : "null");
	}
}

int json_check_keys(const cJSON *object, struct problem *problem)
{
	const cJSON *member;

	cJSON_ArrayForEach(member, object)
		if (cJSON_GetObjectItemCaseSensitive(object, member->string) != member)
			return problem_set(problem, PROBLEM_BAD_REQUEST, member->string,
					   "duplicate key \"%.64s\"; give it once", member->string);
	return 0;
}

bool json_add(cJSON *parent, const char *key, cJSON *item)
{
	if (key ? cJSON_AddItemToObjectCS(parent, key, item) : cJSON_AddItemToArray(parent, item))
		return true;
	cJSON_Delete(item);
	return false;
}

bool json_add_string(cJSON *parent, const char *key, const char *text)
{
	return json_add(parent, key, text ? cJSON_CreateString(text) : cJSON_CreateNull());
}

bool json_add_number(cJSON *parent, const char *key, double number)
{
	return json_add(parent, key, cJSON_CreateNumber(number));
}

bool json_add_bool(cJSON *parent, const char *key, bool truth)
{
	return json_add(parent, key, cJSON_CreateBool(truth));
}

cJSON *json_whole(cJSON *value, bool whole)
{
	if (whole)
		return value;
	cJSON_Delete(value);
	return NULL;
}

char *json_line(cJSON *value, bool whole)
{
	char *line = whole ? cJSON_PrintUnformatted(value) : NULL;

	cJSON_Delete(value);
	return line;
}
