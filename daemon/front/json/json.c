#include "daemon/front/json/json.h"

#include <stdlib.h>

#include "protocol/framer.h"
#include "protocol/limit.h"

struct client {
	struct connection *connection;
	struct service *service;
	struct session *session;
	const struct token *token; /* NULL if it needs none. */
	struct framer *framer;
	bool has_message; /* The framer's, which waits for its turn to be parsed. */
	bool is_admitted;
	int wrong_tokens;
	struct observer subscription;
};

static void send_line(struct connection *connection, char *line)
{
	connection_reply(connection, line);
	free(line);
}

static void on_notice(struct observer *observer, const struct notice *notice)
{
	struct client *client = observer->context;
	char *line;

	if (!notice_name(notice->kind))
		return;
	line = notice_encode(notice);
	connection_notify(client->connection, line);
	free(line);
}

static int on_authenticate(void *context, const char *presented, struct problem *problem)
{
	struct client *client = context;

	if (!client->token || (client->is_admitted && !presented))
		return 0;
	if (!presented)
		return problem_set(problem, PROBLEM_UNAUTHORIZED, "token",
				   "this daemon needs a token; add \"token\" to the first request");
	if (!token_matches(client->token, presented)) {
		client->wrong_tokens++;
		return problem_set(problem, PROBLEM_UNAUTHORIZED, "token", "the token is wrong");
	}
	client->is_admitted = true;
	connection_admit(client->connection);
	return 0;
}

static bool take_message(struct client *client)
{
	struct problem unused;
	size_t size;
	const char *message = framer_message(client->framer, &size);

	client->has_message = !session_take_json(client->session, message, size);
	if (client->has_message)
		return false;
	framer_feed(client->framer, NULL, 0, &size, &unused); /* It then frees the message. */
	return true;
}

/* It is fed even when there is nothing, as it then gives back the memory of the last message. */
static enum framer_result feed(struct framer *framer, struct evbuffer *input,
			       struct problem *problem)
{
	enum framer_result result;

	do {
		struct evbuffer_iovec piece = { 0 };
		size_t used;

		evbuffer_peek(input, -1, NULL, &piece, 1);
		result = framer_feed(framer, piece.iov_base, piece.iov_len, &used, problem);
		evbuffer_drain(input, used);
	} while (result == FRAMER_MORE && evbuffer_get_length(input) > 0);
	return result;
}

static bool on_step(void *context)
{
	struct client *client = context;
	struct evbuffer *input = connection_input(client->connection);
	bool ended = connection_has_ended(client->connection);
	enum framer_result result;
	struct problem problem;

	if (!input)
		return false;
	result = client->has_message ? FRAMER_MESSAGE : feed(client->framer, input, &problem);
	if (result == FRAMER_MORE && ended)
		result = framer_finish(client->framer, &problem);

	if (result == FRAMER_MESSAGE)
		return take_message(client);
	if (result == FRAMER_PROBLEM)
		session_refuse(client->session, &(struct request){ 0 }, &problem);
	else if (result == FRAMER_HTTP || ended)
		connection_close(client->connection);
	return result == FRAMER_PROBLEM;
}

static void on_done(void *context, const struct request *request, const struct reply *reply,
		    const struct problem *problem)
{
	struct client *client = context;

	if (problem)
		send_line(client->connection, reply_failure(request, problem));
	else if (!request->quiet)
		send_line(client->connection, reply_success(reply, request));

	if (!problem && !request->is_batch && request->commands->id == COMMAND_SUBSCRIBE)
		service_observe(client->service, &client->subscription);
	if (request->close || client->wrong_tokens == LIMIT_WRONG_TOKENS)
		connection_close(client->connection);
}

static void on_pause(void *context)
{
	struct client *client = context;
	size_t unparsed;

	framer_message(client->framer, &unparsed);
	connection_pause(client->connection, unparsed + session_held_bytes(client->session),
			 session_is_waiting(client->session));
}

static void client_close(void *state)
{
	struct client *client = state;

	service_unobserve(client->service, &client->subscription);
	session_free(client->session);
	framer_free(client->framer);
	free(client);
}

static void *client_open(struct connection *connection, const void *context, bool trusted)
{
	static const struct session_ops ops = { on_step, on_done, on_pause, on_authenticate };
	const struct front_context *front = context;
	struct client *client = malloc(sizeof(*client));

	if (!client)
		return NULL;
	*client = (struct client){
		.connection = connection,
		.service = front->service,
		.session = session_new(front->service, &ops, client, true),
		.token = !trusted && token_is_required(front->token) ? front->token : NULL,
		.framer = framer_new(),
		.subscription = { .notice = on_notice, .context = client },
	};
	if (!client->session || !client->framer) {
		client_close(client);
		return NULL;
	}
	if (client->token)
		connection_expect_token(connection);
	return client;
}

static void client_wake(void *state)
{
	struct client *client = state;

	session_wake(client->session);
}

static void complain(struct connection *connection, const struct problem *problem)
{
	send_line(connection, reply_failure(&(struct request){ 0 }, problem));
}

static void accept_client(void *state, struct bufferevent *stream, bool trusted)
{
	static const struct dialect dialect = { client_open, client_close, client_wake, complain };
	const struct front_context *front = state;

	server_accept(front->server, stream, &dialect, front, trusted);
}

const struct front_end json_front_end = {
	.listener = { "json", .prefix = "", .has_tokens = true, .accept = accept_client },
};
