/* A line with a topic, a line with a JSON Pointer that also serves as a filter, and a payload. */
#include <mosquitto.h>
#include <stdlib.h>
#include <string.h>

#include "common/utf8.h"
#include "daemon/front/mqtt/commands.h"
#include "protocol/json.h"
#include "protocol/topic.h"
#include "tests/fuzz/fuzz.h"

static void check_filter(const char *filter, const char *topic)
{
	bool matches;

	if (!topic_is_filter(filter) || !topic_is_name(topic))
		return;
	require(mosquitto_sub_topic_check(filter) == MOSQ_ERR_SUCCESS, "%s is no filter", filter);
	/* Some versions of the library miss the parent of a # that follows a +. */
	if (!strstr(filter, "+/#") && mosquitto_topic_matches_sub(filter, topic, &matches) == 0)
		require(topic_matches(filter, topic) == matches, "%s against %s", filter, topic);
}

static const cJSON *descend(const cJSON *json, const char *key)
{
	char *end;
	long index = strtol(key, &end, 10);

	if (cJSON_IsObject(json))
		return cJSON_GetObjectItemCaseSensitive(json, key);
	if (*end || *key < '0' || *key > '9' || (*key == '0' && key[1]) || index > INT16_MAX)
		return NULL;
	return cJSON_GetArrayItem(json, (int)index);
}

static const cJSON *follow(const cJSON *json, const char *pointer)
{
	char *key = strdup(pointer);

	while (json && *pointer) {
		char *end = key;

		for (pointer++; *pointer && *pointer != '/'; pointer++)
			*end++ = (char)(*pointer != '~' ? *pointer : "~/"[*++pointer - '0']);
		*end = '\0';
		json = descend(json, key);
	}
	free(key);
	return json;
}

static void check_pointer(struct payload *payload, const char *pointer, const char *part)
{
	cJSON *whole = payload_json(payload) ? cJSON_Parse(payload->json) : NULL;
	cJSON *found = part ? cJSON_Parse(part) : NULL;
	char *wanted = cJSON_PrintUnformatted(follow(whole, pointer));
	char *actual = json_line(found, true);

	require(!whole || (wanted && actual ? strcmp(wanted, actual) == 0 : wanted == actual),
		"%s leads astray", pointer);
	free(wanted);
	free(actual);
	cJSON_Delete(whole);
}

static void check_values(struct payload *payload, const char *part)
{
	for (enum widget_type type = WIDGET_LABEL; type <= WIDGET_LOG; type++) {
		const struct value_source source = { payload, part, type, .unquotes = type % 2 };
		struct named_value value = { 0 };
		struct request request = { 0 };
		struct problem problem;

		if (payload_value(&source, &value, &request, &problem) < 0)
			require_sound_problem(&problem);
		else if (value.value.text)
			require_utf8(value.value.text);
		else
			require(value_is_given(&value.value) || value.file.size,
				"there is no value");
		request_release(&request);
	}
}

static void check_command(struct payload *payload, const char *topic)
{
	static const struct mqtt_options options = { .name = "a",
						     .groups = { { "all" }, 1 },
						     .discovery = "ha" };
	const struct route route = route_of(&options, topic);
	struct request request = { 0 };
	struct problem problem;

	if (route.kind == ROUTE_NONE)
		return;
	require(topic_matches(route_filter(&options, route.kind, route.rank).text, topic),
		"%s has the wrong route", topic);
	if (route.kind == ROUTE_SET || route.kind > ROUTE_CONTROL)
		return;
	if (commands_decode(&route, payload, &request, &problem) < 0)
		require_sound_problem(&problem);
	else
		require(request.count > 0 || request.is_batch, "there is no command");
	request_release(&request);
}

static char *take_line(const uint8_t **data, size_t *size)
{
	const uint8_t *end = memchr(*data, '\n', *size);
	size_t length = end ? (size_t)(end - *data) : *size;
	char *line = strndup((const char *)*data, length);

	utf8_repair(line);
	*data += length + (end != NULL);
	*size -= length + (end != NULL);
	return line;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char *topic = take_line(&data, &size), *pointer = take_line(&data, &size);
	char *bytes = calloc(size + 1, 1);
	struct payload payload = { .bytes = memcpy(bytes, data, size), .size = size };
	const char *part = NULL;

	check_filter(pointer, topic);
	check_command(&payload, topic);
	if (*pointer && topic_is_pointer(pointer)) {
		part = payload_find(&payload, pointer);
		check_pointer(&payload, pointer, part);
	}
	check_values(&payload, part);
	payload_release(&payload);
	free(bytes);
	free(pointer);
	free(topic);
	return 0;
}
