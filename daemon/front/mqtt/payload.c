#include "daemon/front/mqtt/payload.h"

#include <stdlib.h>
#include <string.h>

#include "common/utf8.h"
#include "protocol/field_decode.h"
#include "protocol/json.h"
#include "protocol/limit.h"
#include "protocol/outline.h"

#define SPACES " \t\r\n"
#define DIGITS "0123456789"
#define BYTE_ORDER_MARK "\xef\xbb\xbf"

void payload_release(struct payload *payload)
{
	framer_free(payload->framer);
	*payload = (struct payload){ 0 };
}

const char *payload_json(struct payload *payload)
{
	struct problem *problem = &payload->why_not;
	enum framer_result result;
	size_t used;

	if (payload->framer)
		return payload->json;
	payload->framer = framer_new();
	if (!payload->framer) {
		(void)problem_no_memory(problem);
		return NULL;
	}
	result = framer_feed(payload->framer, payload->bytes, payload->size, &used, problem);
	if (result == FRAMER_MORE)
		result = framer_finish(payload->framer, problem);
	if (result == FRAMER_MESSAGE &&
	    used + strspn(payload->bytes + used, SPACES) == payload->size)
		payload->json = framer_message(payload->framer, &used);
	else if (result == FRAMER_MESSAGE)
		problem_describe(
			problem, PROBLEM_BAD_JSON, NULL,
			"more follows the JSON; send several requests as a batch, in [ and ]");
	else if (result != FRAMER_PROBLEM)
		problem_describe(problem, PROBLEM_BAD_JSON, NULL, "the payload is not JSON");
	return payload->json;
}

cJSON *payload_text(const struct payload *payload, struct problem *problem)
{
	size_t size = payload->size,
	       valid = utf8_valid_length(payload->bytes, strlen(payload->bytes));
	const char *text = payload->bytes;
	cJSON *string;

	if (valid < size) {
		problem_describe(problem, PROBLEM_BAD_FIELD, NULL,
				 "the payload is not text in UTF-8: byte %zu is 0x%02X", valid + 1,
				 (unsigned char)payload->bytes[valid]);
		return NULL;
	}
	if (strncmp(text, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0) {
		text += strlen(BYTE_ORDER_MARK);
		size -= strlen(BYTE_ORDER_MARK);
	}
	string = cJSON_CreateString(text);
	if (!string) {
		(void)problem_no_memory(problem);
		return NULL;
	}
	size -= size > 0 && text[size - 1] == '\n';
	size -= size > 0 && text[size - 1] == '\r';
	string->valuestring[size] = '\0';
	return string;
}

static const char *skip_value(const char *json)
{
	size_t values;

	return outline_skip(json, &values);
}

/* A token is a pointer's text up to its next slash. */
static bool token_spells(const char *token, const char *key, const char *end)
{
	for (; *token && *token != '/'; token++, key++) {
		char wanted = *token;

		if (wanted == '~')
			wanted = *++token == '0' ? '~' : '/';
		if (key == end || *key != wanted)
			return false;
	}
	return key == end;
}

static bool is_key(const char *token, const char *quoted, const char *end)
{
	cJSON *key;
	bool same;

	if (!memchr(quoted, '\\', end - quoted))
		return token_spells(token, quoted + 1, end - 1);
	key = cJSON_ParseWithLength(quoted, end - quoted);
	same = key && token_spells(token, key->valuestring, strchr(key->valuestring, '\0'));
	cJSON_Delete(key);
	return same;
}

static const char *find_member(const char *object, const char *token)
{
	for (const char *at = object; *at != '}' && at[1] == '"';) {
		const char *colon = skip_value(at + 1);

		if (is_key(token, at + 1, colon))
			return colon + 1;
		at = skip_value(colon + 1);
	}
	return NULL;
}

static const char *find_item(const char *array, const char *token)
{
	size_t length = strcspn(token, "/");
	unsigned long index = strtoul(token, NULL, 10);

	if (length == 0 || strspn(token, DIGITS) != length || (length > 1 && token[0] == '0'))
		return NULL;
	for (const char *at = array; *at != ']' && at[1] != ']'; at = skip_value(at + 1))
		if (index-- == 0)
			return at + 1;
	return NULL;
}

/* It walks the text: parsed, a gateway's list of its devices would take many megabytes. */
const char *payload_find(struct payload *payload, const char *pointer)
{
	const char *at = payload_json(payload);

	for (; at && *pointer; pointer = strchrnul(pointer + 1, '/')) {
		if (*at == '{')
			at = find_member(at, pointer + 1);
		else
			at = *at == '[' ? find_item(at, pointer + 1) : NULL;
	}
	return at;
}

static cJSON *parse_part(const char *part, struct problem *problem)
{
	size_t values;
	char *text = strndup(part, outline_skip(part, &values) - part);
	cJSON *json = NULL;

	if (!text)
		(void)problem_no_memory(problem);
	else if (values > LIMIT_REQUEST_VALUES)
		problem_describe(problem, PROBLEM_TOO_LARGE, NULL,
				 "the payload holds %zu JSON values; the limit is %d", values,
				 LIMIT_REQUEST_VALUES);
	else
		json = json_parse(text, problem);
	free(text);
	return json;
}

static cJSON *parse_whole(const struct value_source *source, struct problem *problem)
{
	cJSON *text = payload_text(source->payload, problem), *decoded = NULL;
	const char *start = text ? text->valuestring + strspn(text->valuestring, SPACES) : "";

	if (*start == '[' && payload_json(source->payload)) {
		cJSON_Delete(text);
		return parse_part(source->payload->json, problem);
	}
	if (source->unquotes && (*start == '"' || strcmp(start, "null") == 0))
		decoded = cJSON_ParseWithOpts(start, NULL, true);
	if (!decoded)
		return text;
	cJSON_Delete(text);
	return decoded;
}

/* Returns NULL if it is neither true nor false. */
static const char *spell_truth(const cJSON *json, enum widget_type type)
{
	const char *text = cJSON_IsString(json) ? json->valuestring : "";
	bool needs_number = type == WIDGET_BAR || type == WIDGET_GRAPH || type == WIDGET_GAUGE;

	if (cJSON_IsTrue(json) || strcmp(text, "true") == 0)
		return needs_number ? "1" : "true";
	if (cJSON_IsFalse(json) || strcmp(text, "false") == 0)
		return needs_number ? "0" : "false";
	return NULL;
}

int payload_value(const struct value_source *source, struct named_value *result,
		  struct request *request, struct problem *problem)
{
	static const struct field_spec field = { "value", FIELD_VALUE,
						 .offset = offsetof(struct named_value, value) };
	const struct payload *payload = source->payload;

	if (payload->size == 0) {
		result->value.is_null = true;
		return 0;
	}
	if (source->type == WIDGET_IMAGE && !source->part) {
		result->file = (struct bytes){ (const uint8_t *)payload->bytes, payload->size };
		return 0;
	}
	request->json =
		source->part ? parse_part(source->part, problem) : parse_whole(source, problem);
	if (!request->json)
		return -EINVAL;
	result->value.text = spell_truth(request->json, source->type);
	return result->value.text
		       ? 0
		       : field_decode(&field, request->json, result, &request->pool, problem);
}
