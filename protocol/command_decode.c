#include "protocol/command_decode.h"

#include <math.h>
#include <string.h>

#include "common/array.h"
#include "common/suggest.h"
#include "protocol/field_decode.h"
#include "protocol/json.h"
#include "protocol/limit.h"

static const struct field_spec envelope_fields[] = {
	{ .name = "quiet", .type = FIELD_BOOL, .offset = offsetof(struct envelope, quiet) },
	{ .name = "close", .type = FIELD_BOOL, .offset = offsetof(struct envelope, close) },
	{ .name = "screen", .type = FIELD_NAME, .offset = offsetof(struct envelope, screen) },
};

static const struct command_spec envelope_keys = {
	.fields = (const struct field_spec[]){ { .name = "cmd" },
					       { .name = "id" },
					       { .name = "quiet" },
					       { .name = "close" },
					       { .name = "token" },
					       { .name = "screen" },
					       { 0 } },
};

static const cJSON *member(const cJSON *object, const char *key)
{
	return cJSON_GetObjectItemCaseSensitive(object, key);
}

static bool is_valid_id(const cJSON *id)
{
	if (cJSON_IsNumber(id))
		return isfinite(id->valuedouble) && id->valuedouble == floor(id->valuedouble);
	return cJSON_IsString(id) && strlen(id->valuestring) <= LIMIT_ID_BYTES;
}

int envelope_decode(const cJSON *object, struct envelope *envelope, struct problem *problem)
{
	const cJSON *id = member(object, "id"), *token = member(object, "token");
	char found[80];
	int err = 0;

	for (size_t i = 0; i < ARRAY_SIZE(envelope_fields); i++) {
		const cJSON *value = member(object, envelope_fields[i].name);

		if (value && field_decode(&envelope_fields[i], value, envelope, NULL, problem) < 0)
			err = -EINVAL;
	}

	envelope->token = json_text(token);
	if (token && !envelope->token)
		err = problem_set(problem, PROBLEM_BAD_FIELD, "token", "token must be a string");

	if (!id || is_valid_id(id)) {
		envelope->id = id;
		return err;
	}
	json_describe(id, found, sizeof(found));
	return problem_set(problem, PROBLEM_BAD_FIELD, "id",
			   "id is %s; expected a whole number or a string of at most %d bytes",
			   found, LIMIT_ID_BYTES);
}

static int missing_cmd(const cJSON *object, struct problem *problem)
{
	const cJSON *item;

	cJSON_ArrayForEach(item, object) {
		struct suggestion suggestion = { .word = item->string };

		suggestion_consider(&suggestion, "cmd");
		suggestion_consider(&suggestion, "command");
		if (suggestion.best)
			return problem_set(problem, PROBLEM_BAD_REQUEST, "cmd",
					   "the request has \"%.32s\"; did you mean \"cmd\"?",
					   item->string);
	}
	return problem_set(problem, PROBLEM_BAD_REQUEST, "cmd",
			   "the request has no \"cmd\"; a request looks like " REQUEST_EXAMPLE);
}

static bool is_login(const cJSON *object)
{
	int others = !!member(object, "id") + !!member(object, "quiet") + !!member(object, "close");

	return member(object, "token") && cJSON_GetArraySize(object) == 1 + others;
}

static int read_command_id(const cJSON *object, struct problem *problem)
{
	const cJSON *cmd = member(object, "cmd");
	char found[80];

	if (cJSON_IsString(cmd))
		return schema_require_command(cmd->valuestring, "cmd", problem);
	if (!cmd && is_login(object))
		return COMMAND_PING;
	if (!cmd)
		return missing_cmd(object, problem);
	json_describe(cmd, found, sizeof(found));
	return problem_set(problem, PROBLEM_BAD_REQUEST, "cmd",
			   "cmd is %s; expected the name of a command, as in " REQUEST_EXAMPLE,
			   found);
}

static int check_required(const struct command_spec *spec, const cJSON *object,
			  struct problem *problem)
{
	for (const struct field_spec *field = spec->fields; field->required; field++) {
		char expected[160];

		if (member(object, field->name))
			continue;
		schema_describe_field(field, expected, sizeof(expected));
		return problem_set(problem, PROBLEM_BAD_FIELD, field->name, "%s needs %s: %s",
				   spec->name, field->name, expected);
	}
	return 0;
}

int command_decode(const cJSON *object, struct command *command, struct pool *pool,
		   struct problem *problem)
{
	int id = read_command_id(object, problem);
	const struct command_spec *spec;
	const cJSON *item;
	int err;

	if (id < 0)
		return id;
	command->id = id;
	spec = schema_command(id);

	/* With only known keys left, a duplicate must come early, so finding it is cheap. */
	cJSON_ArrayForEach(item, object)
		if (!schema_find_field(spec, item->string) &&
		    !schema_find_field(&envelope_keys, item->string))
			return schema_refuse_unknown(spec->name, item->string, spec, &envelope_keys,
						     problem);
	err = json_check_keys(object, problem);
	if (err < 0)
		return err;

	cJSON_ArrayForEach(item, object) {
		const struct field_spec *field = schema_find_field(spec, item->string);

		err = field ? field_decode(field, item, (char *)command + COMMAND_ARGS_OFFSET, pool,
					   problem)
			    : 0;
		if (err < 0)
			return err;
	}
	return check_required(spec, object, problem);
}
