#include "daemon/front/http/snapshot.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/draw/export.h"
#include "daemon/front/http/answer.h"
#include "daemon/front/http/api.h"
#include "protocol/base64.h"
#include "protocol/json.h"

static bool read_picture(const char *line, const struct module *module, struct bitmap *picture)
{
	cJSON *reply = cJSON_Parse(line);
	char *data = cJSON_GetStringValue(cJSON_GetObjectItem(reply, "data"));
	size_t stride = (module->width + 7) / 8, bad_offset;
	bool whole = data && base64_decode(data, (uint8_t *)data, &bad_offset) ==
				     (ssize_t)stride * module->height;

	bitmap_init(picture, module->width, module->height);
	for (int y = 0; whole && y < module->height; y++)
		memcpy(picture->rows[y], data + y * stride, stride);
	cJSON_Delete(reply);
	return whole;
}

static void present(const struct api_call *call, const char *line)
{
	const struct module *module = service_module(call->service);
	struct bitmap picture;
	uint8_t *file = NULL;
	size_t size = 0;

	if (read_picture(line, module, &picture))
		file = export_magnified_png(&picture, call->scale, module->look, &size);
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

/* Puts the snapshot command in place of the request's body. screen may be NULL. */
static int write_command(struct evhttp_request *request, const char *screen,
			 struct problem *problem)
{
	struct evbuffer *body = evhttp_request_get_input_buffer(request);
	cJSON *command = cJSON_CreateObject();
	bool whole = cJSON_AddStringToObject(command, "cmd", "snapshot") &&
		     cJSON_AddStringToObject(command, "format", "raw") &&
		     (!screen || cJSON_AddStringToObject(command, "screen", screen));
	char *text = whole ? cJSON_PrintUnformatted(command) : NULL;

	evbuffer_drain(body, evbuffer_get_length(body));
	whole = text && evbuffer_add(body, text, strlen(text)) == 0;
	free(text);
	cJSON_Delete(command);
	return whole ? 0 : problem_no_memory(problem);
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
		err = write_command(call->request, screen, problem);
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
