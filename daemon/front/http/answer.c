#include "daemon/front/http/answer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/array.h"
#include "protocol/limit.h"

#define JSON_TYPE "application/json"

static const char *const common_headers[][2] = {
	{ "Cache-Control", "no-store" },
	{ "Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'" },
	{ "Referrer-Policy", "same-origin" },
	{ "X-Content-Type-Options", "nosniff" },
	{ "X-Frame-Options", "DENY" },
};

void answer_header(struct evhttp_request *request, const char *name, const char *value)
{
	struct evkeyvalq *headers = evhttp_request_get_output_headers(request);

	evhttp_remove_header(headers, name);
	evhttp_add_header(headers, name, value);
}

void answer_prepare(struct evhttp_request *request)
{
	char keep_alive[32];

	snprintf(keep_alive, sizeof(keep_alive), "timeout=%d", ANSWER_KEEP_ALIVE_S);
	answer_header(request, "Keep-Alive", keep_alive);
	for (size_t i = 0; i < ARRAY_SIZE(common_headers); i++)
		answer_header(request, common_headers[i][0], common_headers[i][1]);
}

void answer_and_close(struct evhttp_request *request)
{
	evhttp_remove_header(evhttp_request_get_output_headers(request), "Keep-Alive");
	answer_header(request, "Connection", "close");
}

void answer_send(struct evhttp_request *request, int status, const char *type, const void *body,
		 size_t size)
{
	/* libevent would send the body even to HEAD. */
	bool has_body = evhttp_request_get_command(request) != EVHTTP_REQ_HEAD;
	char length[24];

	if (!body ||
	    (has_body && evbuffer_add(evhttp_request_get_output_buffer(request), body, size) < 0)) {
		evhttp_send_error(request, HTTP_SERVUNAVAIL, "Out Of Memory");
		return;
	}
	snprintf(length, sizeof(length), "%zu", size);
	answer_header(request, "Content-Type", type);
	answer_header(request, "Content-Length", length);
	if (status == STATUS_UNAUTHORIZED)
		answer_header(request, "WWW-Authenticate", "Bearer realm=\"glcdd\"");
	if (status == STATUS_UNAUTHORIZED || status == STATUS_FORBIDDEN)
		answer_and_close(request);
	evhttp_send_reply(request, status, NULL, NULL);
}

void answer_line(struct evhttp_request *request, int status, char *line)
{
	size_t length = line ? strlen(line) : 0;

	if (line)
		line[length] = '\n';
	answer_send(request, status, JSON_TYPE, line, length + 1);
	free(line);
}

void answer_problem(struct evhttp_request *request, int status, const struct problem *problem)
{
	answer_line(request, status, reply_failure(&(struct request){ 0 }, problem));
}

void answer_no_memory(struct evhttp_request *request)
{
	answer_line(request, HTTP_SERVUNAVAIL, NULL);
}

int answer_status_of(const struct problem *problem)
{
	switch (problem->code) {
	case PROBLEM_BAD_JSON:
	case PROBLEM_BAD_REQUEST:
	case PROBLEM_UNKNOWN_COMMAND:
	case PROBLEM_BAD_FIELD:
	case PROBLEM_UNSUPPORTED:
		return HTTP_BADREQUEST;
	case PROBLEM_UNAUTHORIZED:
		return STATUS_UNAUTHORIZED;
	case PROBLEM_NOT_FOUND:
		return HTTP_NOTFOUND;
	case PROBLEM_LIMIT:
		return STATUS_CONFLICT;
	case PROBLEM_TOO_LARGE:
		return HTTP_ENTITYTOOLARGE;
	case PROBLEM_HARDWARE:
		return HTTP_SERVUNAVAIL;
	case PROBLEM_IO:
		break;
	}
	return HTTP_INTERNAL;
}

static bool says_too_large(struct evbuffer *output)
{
	char start[sizeof("HTTP/1.1 413 ")] = "";

	evbuffer_copyout(output, start, sizeof(start) - 1);
	return strcmp(start + strlen("HTTP/1.1"), " 413 ") == 0;
}

void answer_write_last(struct evbuffer *output, const char *status, const struct problem *problem)
{
	char *line = reply_failure(&(struct request){ 0 }, problem);

	if (!line)
		return;
	evbuffer_drain(output, evbuffer_get_length(output));
	evbuffer_add_printf(output, "HTTP/1.1 %s\r\nConnection: close\r\n", status);
	for (size_t i = 0; i < ARRAY_SIZE(common_headers); i++)
		evbuffer_add_printf(output, "%s: %s\r\n", common_headers[i][0],
				    common_headers[i][1]);
	evbuffer_add_printf(output, "Content-Type: %s\r\nContent-Length: %zu\r\n\r\n%s\n",
			    JSON_TYPE, strlen(line) + 1, line);
	free(line);
}

bool answer_reword_too_large(struct evbuffer *output)
{
	static const char ours[] = "Content-Type: " JSON_TYPE;
	struct problem problem;
	bool is_libevents;

	evbuffer_unfreeze(output, true); /* A stream keeps the front of its output to itself. */
	is_libevents =
		says_too_large(output) && evbuffer_search(output, ours, strlen(ours), NULL).pos < 0;
	if (is_libevents) {
		problem_describe(&problem, PROBLEM_TOO_LARGE, NULL,
				 "the body is longer than the limit of %d bytes",
				 LIMIT_MESSAGE_BYTES);
		answer_write_last(output, "413 Content Too Large", &problem);
	}
	evbuffer_freeze(output, true);
	return is_libevents;
}
