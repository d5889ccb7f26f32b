#include "daemon/front/http/pictures.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/draw/export.h"
#include "daemon/front/http/answer.h"
#include "daemon/front/http/api.h"
#include "daemon/front/http/query.h"

static void send_png(const struct api_call *call, const struct request *request)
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

static int make_snapshot(struct api_call *call, struct command *command, struct problem *problem)
{
	struct pool *pool = &call->typed.pool;
	const char *scale;
	int err;

	command->id = COMMAND_SNAPSHOT;
	command->snapshot.picture = pool_array(pool, 1, sizeof(struct bitmap));
	if (!command->snapshot.picture)
		return problem_no_memory(problem);
	call->present = send_png;
	call->scale = 1;
	err = query_text(call->request, "scale", pool, &scale, problem);
	return scale ? read_scale(scale, &call->scale, problem) : err;
}

/* The file stays in the body, which lasts until the answer is out. */
static int read_file(struct evhttp_request *request, struct bytes *file, struct problem *problem)
{
	static const char form[] = "multipart/";
	const char *type =
		evhttp_find_header(evhttp_request_get_input_headers(request), "Content-Type");
	struct evbuffer *body = evhttp_request_get_input_buffer(request);

	file->size = evbuffer_get_length(body);
	if (file->size == 0 || (type && strncasecmp(type, form, strlen(form)) == 0))
		return problem_set(problem, PROBLEM_BAD_REQUEST, NULL,
				   "the body is %s; send the file itself, as curl --data-binary "
				   "@FILE does",
				   file->size ? "a form" : "empty");
	file->at = evbuffer_pullup(body, -1);
	return file->at ? 0 : problem_no_memory(problem);
}

static int make_image(struct api_call *call, struct command *command, struct problem *problem)
{
	struct named_value *widget = pool_array(&call->typed.pool, 1, sizeof(*widget));
	int err;

	if (!widget)
		return problem_no_memory(problem);
	err = query_name(call->request, "widget", &call->typed.pool, &widget->name, problem);
	if (err == 0)
		err = read_file(call->request, &widget->file, problem);
	if (widget->name)
		*command = (struct command){ COMMAND_SET, .set.values = { widget, 1 } };
	else
		*command = (struct command){ COMMAND_IMAGE, .image.data = widget->file };
	return err;
}

static void run(struct peer *peer, struct api_call *call,
		int (*make)(struct api_call *call, struct command *command,
			    struct problem *problem))
{
	struct request *typed = &call->typed;
	struct command *command = pool_array(&typed->pool, 1, sizeof(*command));
	struct problem problem;
	int err = command ? make(call, command, &problem) : problem_no_memory(&problem);

	if (err == 0)
		err = query_name(call->request, "screen", &typed->pool, &command->screen_name,
				 &problem);
	if (err < 0) {
		request_release(typed);
		answer_problem(call->request, answer_status_of(&problem), &problem);
		return;
	}
	typed->commands = command;
	typed->count = 1;
	api_run(peer, call);
}

void pictures_give(struct peer *peer, struct evhttp_request *request, struct service *service)
{
	run(peer, &(struct api_call){ request, .service = service }, make_snapshot);
}

void pictures_take(struct peer *peer, struct evhttp_request *request, struct service *service)
{
	run(peer, &(struct api_call){ request, .service = service }, make_image);
}
