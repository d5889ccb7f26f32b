/* HTTP responses. Once one is sent, its request belongs to libevent again. */
#pragma once

#include <event2/buffer.h>
#include <event2/http.h>

#include "protocol/reply.h"

#define ANSWER_KEEP_ALIVE_S 75

/* Those that libevent does not name. */
enum { STATUS_UNAUTHORIZED = 401, STATUS_FORBIDDEN = 403, STATUS_CONFLICT = 409 };

/* Sets a header of the response, in place of any of that name. */
void answer_header(struct evhttp_request *request, const char *name, const char *value);

/* Sets the headers that every response has. */
void answer_prepare(struct evhttp_request *request);

/* Makes the response, when it is sent, the connection's last. */
void answer_and_close(struct evhttp_request *request);

/* Copies the body. A NULL one, which could not be made, becomes an error. */
void answer_send(struct evhttp_request *request, int status, const char *type, const void *body,
		 size_t size);

/* Sends a line of the protocol, or NULL as above, and frees it. */
void answer_line(struct evhttp_request *request, int status, char *line);

/* Sends the protocol's usual error. */
void answer_problem(struct evhttp_request *request, int status, const struct problem *problem);
void answer_no_memory(struct evhttp_request *request);

int answer_status_of(const struct problem *problem);

/* Replaces the output with a whole response that ends its connection, such as "413 Too Large". */
void answer_write_last(struct evbuffer *output, const char *status, const struct problem *problem);

/* Returns whether the output was libevent's own refusal of a large body, which is now ours. */
bool answer_reword_too_large(struct evbuffer *output);
