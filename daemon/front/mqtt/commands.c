#include "daemon/front/mqtt/commands.h"

#include <string.h>
#include <strings.h>

#include "common/array.h"
#include "protocol/json.h"
#include "protocol/schema.h"

/* Each of these leaves the request as request_parse() would. */
typedef int drafter(struct payload *payload, struct request *request, struct problem *problem);

/* A command with one field, or none. It takes over the value. */
static int draft(struct request *request, const char *command, const char *field, cJSON *value,
		 struct problem *problem)
{
	request->json = cJSON_CreateObject();
	if ((field && !json_add(request->json, field, value)) ||
	    !json_add_string(request->json, "cmd", command))
		return problem_no_memory(problem);
	return 0;
}

static int draft_text(const char *command, const char *field, const struct payload *payload,
		      struct request *request, struct problem *problem)
{
	cJSON *text = payload_text(payload, problem);

	return text ? draft(request, command, field, text, problem) : -EINVAL;
}

static int draft_request(struct payload *payload, struct request *request, struct problem *problem)
{
	if (payload_json(payload))
		return request_parse(request, payload->json, problem);
	*problem = payload->why_not;
	return -EINVAL;
}

/* The payload may name the command too, so that a file of one request will do. */
static int draft_fields(const char *command, struct payload *payload, struct request *request,
			struct problem *problem)
{
	int err = draft_request(payload, request, problem);
	const cJSON *named;

	if (err < 0)
		return err;
	if (!cJSON_IsObject(request->json))
		return problem_set(
			problem, PROBLEM_BAD_REQUEST, NULL,
			"the payload is an array; expected an object of the fields of %s", command);
	named = cJSON_GetObjectItemCaseSensitive(request->json, "cmd");
	if (!named)
		return json_add_string(request->json, "cmd", command) ? 0
								      : problem_no_memory(problem);
	if (!cJSON_IsString(named) || strcmp(named->valuestring, command) != 0)
		return problem_set(
			problem, PROBLEM_BAD_REQUEST, "cmd",
			"this topic takes only %s; other commands go to the topic request",
			command);
	return 0;
}

static int draft_fields_or_text(const char *command, struct payload *payload,
				struct request *request, struct problem *problem)
{
	if (payload_json(payload) && payload->json[0] == '{')
		return draft_fields(command, payload, request, problem);
	return draft_text(command, "text", payload, request, problem);
}

/* It frees the state, which may be NULL. */
static int read_switch(cJSON *state, bool *is_on, struct problem *problem)
{
	const char *word = cJSON_IsString(state) ? state->valuestring : "";
	bool is_off = strcasecmp(word, "OFF") == 0;

	*is_on = strcasecmp(word, "ON") == 0;
	cJSON_Delete(state);
	if (*is_on || is_off)
		return 0;
	return problem_set(problem, PROBLEM_BAD_FIELD, NULL, "expected the state ON or OFF");
}

static int control_display(struct payload *payload, struct request *request,
			   struct problem *problem)
{
	bool is_on;

	if (read_switch(payload_text(payload, problem), &is_on, problem) < 0)
		return -EINVAL;
	return draft(request, "display", "on", cJSON_CreateBool(is_on), problem);
}

static int control_backlight(struct payload *payload, struct request *request,
			     struct problem *problem)
{
	int err = draft_fields("display", payload, request, problem);
	bool is_on;

	if (err < 0)
		return err;
	err = read_switch(cJSON_DetachItemFromObjectCaseSensitive(request->json, "state"), &is_on,
			  problem);
	/* Home Assistant passes these on from a script, whatever it was told of the light. */
	cJSON_DeleteItemFromObjectCaseSensitive(request->json, "transition");
	cJSON_DeleteItemFromObjectCaseSensitive(request->json, "flash");
	if (err == 0 && !json_add_bool(request->json, "backlight", is_on))
		return problem_no_memory(problem);
	return err;
}

static int control_screen(struct payload *payload, struct request *request, struct problem *problem)
{
	return draft_text("show", "name", payload, request, problem);
}

static int control_dismiss(struct payload *payload, struct request *request,
			   struct problem *problem)
{
	(void)payload;
	return draft(request, "dismiss", NULL, NULL, problem);
}

/* It is typed already, as it takes two commands. */
static int control_text(struct payload *payload, struct request *request, struct problem *problem)
{
	static const struct widget_args label = { TEXT_ENTITY, .wrap = GIVEN(true),
						  .align = GIVEN(ALIGN_CENTER) };
	static const struct layout_item row = { .widget = &label };
	struct command *commands = pool_array(&request->pool, 2, sizeof(*commands));

	if (!commands)
		return problem_no_memory(problem);
	request->json = payload_text(payload, problem);
	if (!request->json)
		return -EINVAL;
	commands[0] = (struct command){ COMMAND_LAYOUT, TEXT_ENTITY, .layout.rows = { &row, 1 } };
	commands[1] = (struct command){ COMMAND_WIDGET, TEXT_ENTITY,
					.widget = { TEXT_ENTITY,
						    .value.text = request->json->valuestring } };
	request->commands = commands;
	request->count = 2;
	return 0;
}

static int draft_control(const char *name, struct payload *payload, struct request *request,
			 struct problem *problem)
{
	static const struct {
		const char *name;
		drafter *draft;
	} controls[] = {
		{ "display", control_display }, { "backlight", control_backlight },
		{ "screen", control_screen },	{ "dismiss", control_dismiss },
		{ TEXT_ENTITY, control_text },
	};

	for (size_t i = 0; i < ARRAY_SIZE(controls); i++)
		if (strcmp(controls[i].name, name) == 0)
			return controls[i].draft(payload, request, problem);
	problem_describe(problem, PROBLEM_NOT_FOUND, NULL, "there is no control \"%s\"", name);
	for (size_t i = 0; i < ARRAY_SIZE(controls); i++)
		problem_append(problem, "%s%s", i ? ", " : "; there are ", controls[i].name);
	return -EINVAL;
}

int commands_check(const struct route *route, size_t size, struct problem *problem)
{
	bool names_screen = route->kind == ROUTE_LAYOUT || route->kind == ROUTE_SET;

	if (size > (size_t)LIMIT_MESSAGE_BYTES)
		return problem_set(problem, PROBLEM_TOO_LARGE, NULL,
				   "the payload has %zu bytes; the limit is %d", size,
				   LIMIT_MESSAGE_BYTES);
	if ((names_screen && !schema_is_name(route->names[0])) ||
	    (route->kind == ROUTE_SET && !schema_is_name(route->names[1])))
		return problem_set(problem, PROBLEM_BAD_REQUEST, NULL,
				   "the name of a screen or a widget has 1 to %d printable bytes",
				   LIMIT_NAME_BYTES);
	return 0;
}

const char *commands_removed_screen(const struct route *route, size_t size)
{
	bool is_text = route->kind == ROUTE_CONTROL && strcmp(route->names[0], TEXT_ENTITY) == 0;

	return size == 0 && (is_text || route->kind == ROUTE_LAYOUT) ? route->names[0] : NULL;
}

static int draft_any(const struct route *route, struct payload *payload, struct request *request,
		     struct problem *problem)
{
	const char *removed = commands_removed_screen(route, payload->size);
	int err;

	if (removed) {
		err = draft(request, "screen", "name", cJSON_CreateString(removed), problem);
		return err < 0 || json_add_bool(request->json, "remove", true)
			       ? err
			       : problem_no_memory(problem);
	}
	switch (route->kind) {
	case ROUTE_LAYOUT:
		err = draft_fields("layout", payload, request, problem);
		request->screen_name = route->names[0];
		return err;
	case ROUTE_NOTIFY:
		return draft_fields_or_text("notify", payload, request, problem);
	case ROUTE_PRINT:
		return draft_fields_or_text("print", payload, request, problem);
	case ROUTE_CONTROL:
		return draft_control(route->names[0], payload, request, problem);
	default:
		return draft_request(payload, request, problem);
	}
}

int commands_decode(const struct route *route, struct payload *payload, struct request *request,
		    struct problem *problem)
{
	int err = commands_check(route, payload->size, problem);

	if (err == 0)
		err = draft_any(route, payload, request, problem);
	return err < 0 || request->commands ? err : request_decode(request, problem);
}
