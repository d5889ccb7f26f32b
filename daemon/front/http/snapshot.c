#include "daemon/front/http/snapshot.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/draw/export.h"
#include "daemon/front/http/answer.h"
#include "daemon/front/http/api.h"
#include "protocol/limit.h"
#include "protocol/schema.h"

static void present(const struct api_call *call, const struct request *request)
{
	size_t size = 0;
	uint8_t *file = export_magnified_png(request->commands->snapshot.picture, call->scale,
					     service_module(call->service)->look, &size);

	answer_send(call->request, HTTP_OK, "image/png", file, size);
	free(file);
}

static int read_scale(const char *text, int *scale, struct problem *problem)
{
	char *end;
	long number = strtol(text, &end, 10);

	if (*end || number < 1 || number > EXPORT_MAX_SCALE)
		return problem_set(problem, PROBLEM_BAD_FIELD, "scale",
				   "scale must be a whole number from 1 to %d", EXPORT_MAX_SCALE);
	*scale = (int)number;
	return 0;
}

/* screen may be NULL. */
static int make_request(struct request *request, const char *screen, struct problem *problem)
{
	struct {
		struct command command;
		struct bitmap picture;
		char screen[LIMIT_NAME_BYTES + 1];
	} * parts;

	if (screen && !schema_is_name(screen))
		return problem_set(
			problem, PROBLEM_BAD_FIELD, "screen",
			"screen must be 1 to %d bytes of UTF-8, with no control characters",
			LIMIT_NAME_BYTES);
	parts = pool_array(&request->pool, 1, sizeof(*parts));
	if (!parts)
		return problem_no_memory(problem);
	parts->command = (struct command){ COMMAND_SNAPSHOT, .snapshot.picture = &parts->picture };
	if (screen)
		parts->command.screen_name = memcpy(parts->screen, screen, strlen(screen) + 1);
	request->commands = &parts->command;
	request->count = 1;
	return 0;
}

/* *value, which the caller frees, is NULL if there is no such parameter. */
static int find_parameter(const char *query, const char *name, char **value,
			  struct problem *problem)
{
	size_t start = strlen(name);
	char *encoded;

	*value = NULL;
	for (; query && *query; query += strspn(query, "&")) {
		size_t length = strcspn(query, "&");

		if (strcspn(query, "=&") == start && strncmp(query, name, start) == 0) {
			start += start < length;
			encoded = strndup(query + start, length - start);
			*value = encoded ? evhttp_uridecode(encoded, true, NULL) : NULL;
			free(encoded);
			return *value ? 0 : problem_no_memory(problem);
		}
		query += length;
	}
	return 0;
}

/* Callers add to the query to defeat caches, often a bare number, which libevent would refuse. */
static int read_query(struct api_call *call, struct problem *problem)
{
	const char *query = evhttp_uri_get_query(evhttp_request_get_evhttp_uri(call->request));
	char *scale, *screen = NULL;
	int err = find_parameter(query, "scale", &scale, problem);

	if (scale)
		err = read_scale(scale, &call->scale, problem);
	if (err == 0)
		err = find_parameter(query, "screen", &screen, problem);
	if (err == 0)
		err = make_request(&call->typed, screen, problem);
	free(scale);
	free(screen);
	return err;
}

void snapshot_serve(struct peer *peer, struct evhttp_request *request, struct service *service)
{
	struct api_call call = { request, .present = present, .service = service, .scale = 1 };
	struct problem problem;

	if (read_query(&call, &problem) < 0)
		answer_problem(request, answer_status_of(&problem), &problem);
	else
		api_run(peer, &call);
}
