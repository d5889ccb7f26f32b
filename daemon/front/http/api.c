#include "daemon/front/http/api.h"

#include <stdlib.h>
#include <sys/param.h>

#include "daemon/front/http/answer.h"
#include "daemon/front/http/guard.h"
#include "protocol/framer.h"

#define STEP_BYTES ((size_t)16 * 1024)

/* It lasts as long as its connection, so that the scheduler remembers the time that it has had. */
struct caller {
	struct peer *peer;
	struct session *session;
	struct api_call call; /* Its request is NULL between calls. */
	struct framer *framer;
	bool has_message;
};

static int scan_message(struct caller *caller, const char *bytes, size_t *size,
			struct problem *problem)
{
	enum framer_result result = framer_feed(caller->framer, bytes, *size, size, problem);

	if (result == FRAMER_HTTP)
		return problem_set(problem, PROBLEM_BAD_JSON, NULL, "the body is not JSON");
	caller->has_message = result == FRAMER_MESSAGE;
	return result == FRAMER_PROBLEM ? -EINVAL : 0;
}

static int scan_rest(const char *bytes, size_t size, struct problem *problem)
{
	for (const char *at = bytes; at < bytes + size; at++)
		if (*at != ' ' && *at != '\t' && *at != '\r' && *at != '\n')
			return problem_set(problem, PROBLEM_BAD_REQUEST, NULL,
					   "the body goes on after its first message; send several "
					   "requests as one array");
	return 0;
}

/* Uses up a piece of the body. */
static int scan(struct caller *caller, struct evbuffer *body, struct problem *problem)
{
	size_t size = MIN(evbuffer_get_length(body), STEP_BYTES);
	const char *bytes = (const char *)evbuffer_pullup(body, (ssize_t)size);
	int err;

	if (!bytes)
		return problem_no_memory(problem);
	err = caller->has_message ? scan_rest(bytes, size, problem)
				  : scan_message(caller, bytes, &size, problem);
	evbuffer_drain(body, size);
	return err;
}

static int on_authenticate(void *context, const char *presented, struct problem *problem)
{
	struct api_call *call = &((struct caller *)context)->call;

	if (call->token && guard_access(call->request, call->token, presented, problem))
		return -EACCES;
	call->token = NULL;
	return 0;
}

static void forget_message(struct caller *caller)
{
	framer_free(caller->framer);
	caller->framer = NULL;
	caller->has_message = false;
}

static bool on_step(void *context)
{
	struct caller *caller = context;
	struct problem problem;
	struct evbuffer *body;
	const char *message;
	size_t size;

	if (!caller->call.request)
		return false;
	body = evhttp_request_get_input_buffer(caller->call.request);
	if (caller->call.typed.count) {
		if (!session_reserve(caller->session, evbuffer_get_length(body)))
			return false;
		session_submit(caller->session, &caller->call.typed);
		return true;
	}
	if (evbuffer_get_length(body) > 0) {
		if (scan(caller, body, &problem) == 0)
			return true;
	} else if (caller->has_message) {
		message = framer_message(caller->framer, &size);
		if (!session_take_json(caller->session, message, size))
			return false;
		forget_message(caller);
		return true;
	} else if (framer_finish(caller->framer, &problem) != FRAMER_PROBLEM) {
		problem_describe(&problem, PROBLEM_BAD_JSON, NULL,
				 "the body is empty; send a request such as {\"cmd\":\"help\"}");
	}
	session_refuse(caller->session, &(struct request){ 0 }, &problem);
	return true;
}

static void on_done(void *context, const struct request *request, const struct reply *reply,
		    const struct problem *problem)
{
	struct caller *caller = context;
	struct api_call *call = &caller->call;
	struct problem denial;

	/* Whoever has shown no token is told only that. */
	if (problem && problem->code != PROBLEM_UNAUTHORIZED &&
	    on_authenticate(caller, request->token, &denial) < 0)
		problem = &denial;
	if (request->close)
		answer_and_close(call->request);
	if (problem)
		answer_line(call->request, answer_status_of(problem),
			    reply_failure(request, problem));
	else if (request->quiet)
		evhttp_send_reply(call->request, HTTP_NOCONTENT, NULL, NULL);
	else if (call->present)
		call->present(call, request);
	else
		answer_line(call->request, HTTP_OK, reply_success(reply, request));
	call->request = NULL;
	forget_message(caller);
}

static void on_pause(void *context)
{
	struct caller *caller = context;
	size_t unparsed = 0;

	if (caller->framer)
		framer_message(caller->framer, &unparsed);
	peer_pause(caller->peer, unparsed + session_held_bytes(caller->session),
		   session_is_waiting(caller->session));
}

static void caller_free(void *state)
{
	struct caller *caller = state;

	session_free(caller->session);
	request_release(&caller->call.typed);
	framer_free(caller->framer);
	free(caller);
}

static struct caller *caller_of(struct peer *peer, struct service *service)
{
	static const struct session_ops ops = { on_step, on_done, on_pause, on_authenticate };
	struct caller *caller = peer_attached(peer, caller_free);

	if (caller)
		return caller;
	caller = calloc(1, sizeof(*caller));
	if (caller)
		caller->session = session_new(service, &ops, caller, false);
	if (!caller || !caller->session) {
		free(caller);
		return NULL;
	}
	caller->peer = peer;
	peer_attach(peer, caller, caller_free);
	return caller;
}

void api_run(struct peer *peer, struct api_call *call)
{
	struct caller *caller = caller_of(peer, call->service);

	if (caller)
		caller->framer = framer_new();
	if (!caller || !caller->framer) {
		request_release(&call->typed);
		answer_no_memory(call->request);
		return;
	}
	caller->call = *call;
	session_wake(caller->session);
}
