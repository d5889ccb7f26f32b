#include "daemon/net/connection.h"

#include <event2/event.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include "daemon/net/client_socket.h"
#include "daemon/net/outbox.h"
#include "daemon/net/tls.h"
#include "protocol/limit.h"

#define READ_AHEAD_BYTES (16 * 1024)
#define LINGER_S 2
#define SEE_OFF_S 30 /* It may be in the middle of a large upload, and read only after that. */

enum state {
	SERVING,
	CLOSING,   /* It reads no more requests, but its dialect is still to be closed. */
	DRAINING,  /* Until its replies are out. */
	LINGERING, /* Closing over unread input would reset it, and could cost it those replies. */
	BROKEN,
};

struct connection {
	struct connection_config config;
	struct bufferevent *stream;
	void *dialect_state;
	enum state state;
	bool ended; /* No more will come from the client. */
	bool throttled;
	struct outbox *outbox;
	bool failed_to_write;
	bool is_waiting, is_dismissed;
	size_t dialect_bytes;
	struct account account;
	struct event *deadline, *later;
};

static void set_deadline(struct connection *connection, int seconds)
{
	evtimer_add(connection->deadline, &(struct timeval){ .tv_sec = seconds });
}

/* For callers that run inside the dialect, which must outlast them. */
static void enter_later(struct connection *connection, enum state state)
{
	if (state > connection->state)
		connection->state = state;
	event_active(connection->later, 0, 0);
}

/* By hand, as libevent calls back without pause while a read watermark stays exceeded. */
static void throttle(struct connection *connection)
{
	size_t waiting = evbuffer_get_length(bufferevent_get_input(connection->stream));
	bool full = waiting >= (size_t)READ_AHEAD_BYTES;

	if (connection->ended || full == connection->throttled)
		return;
	connection->throttled = full;
	if (full)
		bufferevent_disable(connection->stream, EV_READ);
	else
		bufferevent_enable(connection->stream, EV_READ);
}

static void count_memory(struct connection *connection)
{
	size_t input = evbuffer_get_length(bufferevent_get_input(connection->stream));

	account_set(&connection->account, input + connection->dialect_bytes +
						  outbox_unread(connection->outbox) +
						  tls_held_bytes(connection->stream));
}

static bool is_blank(struct evbuffer *input)
{
	char start[16] = "";

	return evbuffer_get_length(input) < sizeof(start) &&
	       evbuffer_copyout(input, start, sizeof(start)) == (ssize_t)strspn(start, " \t\r\n");
}

/* Nobody is left to hear how the wait ends, and no request comes after it. */
static void stop_waiting_if_gone(struct connection *connection)
{
	if (connection->is_waiting && connection->ended &&
	    is_blank(bufferevent_get_input(connection->stream)) &&
	    client_socket_is_gone(bufferevent_getfd(connection->stream)))
		enter_later(connection, BROKEN);
}

static void close_dialect(struct connection *connection)
{
	if (connection->dialect_state)
		connection->config.dialect->close(connection->dialect_state);
	connection->dialect_state = NULL;
	connection->dialect_bytes = 0;
	connection->is_waiting = false;
}

/* Takes the connection as far on its way as it can go now, which may free it. */
static void proceed(struct connection *connection)
{
	struct evbuffer *input = bufferevent_get_input(connection->stream);

	if (connection->state == SERVING) {
		connection->config.dialect->wake(connection->dialect_state);
		throttle(connection);
		count_memory(connection);
		stop_waiting_if_gone(connection);
		return;
	}
	evbuffer_drain(input, evbuffer_get_length(input));
	throttle(connection);
	if (connection->state == CLOSING) {
		connection->state = DRAINING;
		close_dialect(connection);
	}
	outbox_send(connection->outbox);
	if (connection->state == DRAINING && outbox_unread(connection->outbox) == 0) {
		connection->state = LINGERING;
		tls_say_goodbye(connection->stream);
		shutdown(bufferevent_getfd(connection->stream), SHUT_WR);
		set_deadline(connection, connection->config.dialect ? LINGER_S : SEE_OFF_S);
		connection->config.leaving(connection->config.context);
	}
	count_memory(connection);
	if (connection->state == BROKEN || (connection->state == LINGERING && connection->ended))
		connection_free(connection);
}

static void on_traffic(struct bufferevent *stream, void *connection)
{
	(void)stream;
	proceed(connection);
}

static void on_trouble(struct bufferevent *stream, short what, void *context)
{
	struct connection *connection = context;

	if (what & BEV_EVENT_CONNECTED) {
		count_memory(connection);
		return;
	}
	if (!(what & BEV_EVENT_EOF) || what & BEV_EVENT_WRITING)
		outbox_abandon(connection->outbox);
	if (what & BEV_EVENT_WRITING && !connection->failed_to_write) {
		/* What it sent before it went is still to be run. */
		connection->failed_to_write = true;
		if (!connection->ended && !connection->throttled)
			bufferevent_enable(stream, EV_READ);
	} else {
		connection->ended = true;
		if (what & BEV_EVENT_EOF && !connection->failed_to_write)
			bufferevent_enable(stream, EV_WRITE); /* A TLS stream stops both ways. */
	}
	proceed(connection);
}

static void on_later(evutil_socket_t fd, short what, void *connection)
{
	(void)fd, (void)what;
	proceed(connection);
}

static void on_deadline(evutil_socket_t fd, short what, void *context)
{
	struct connection *connection = context;
	struct problem problem;

	(void)fd, (void)what;
	if (connection->state != SERVING) {
		connection_free(connection);
		return;
	}
	problem_describe(&problem, PROBLEM_UNAUTHORIZED, NULL, "no token came within %d seconds",
			 LIMIT_UNAUTHENTICATED_S);
	connection_dismiss(connection, &problem);
}

/* Throws away what the client has not read, and tells it why if it can. */
static void cut_off(struct connection *connection, const struct problem *problem)
{
	if (connection->is_dismissed || connection->state > DRAINING ||
	    !outbox_cut(connection->outbox))
		enter_later(connection, BROKEN);
	else
		connection_dismiss(connection, problem);
}

static void on_drop(void *connection, const struct problem *problem)
{
	cut_off(connection, problem);
	proceed(connection);
}

static void destroy(struct connection *connection)
{
	close_dialect(connection);
	account_close(&connection->account);
	outbox_free(connection->outbox);
	bufferevent_free(connection->stream);
	if (connection->deadline)
		event_free(connection->deadline);
	if (connection->later)
		event_free(connection->later);
	free(connection);
}

struct connection *connection_new(struct bufferevent *stream,
				  const struct connection_config *config)
{
	struct event_base *base = bufferevent_get_base(stream);
	struct connection *connection = malloc(sizeof(*connection));

	if (!connection) {
		bufferevent_free(stream);
		return NULL;
	}
	*connection = (struct connection){
		.config = *config,
		.stream = stream,
		.outbox = outbox_new(stream),
		.deadline = evtimer_new(base, on_deadline, connection),
		.later = evtimer_new(base, on_later, connection),
	};
	bufferevent_setcb(stream, on_traffic, on_traffic, on_trouble, connection);
	if (!connection->outbox || !connection->deadline || !connection->later ||
	    bufferevent_enable(stream, EV_READ | EV_WRITE) < 0) {
		destroy(connection);
		return NULL;
	}
	account_open(&connection->account, config->budget, on_drop, connection);
	count_memory(connection);
	return connection;
}

void connection_serve(struct connection *connection, const void *context, bool trusted)
{
	connection->dialect_state = connection->config.dialect->open(connection, context, trusted);
	if (!connection->dialect_state)
		enter_later(connection, BROKEN);
}

void connection_dismiss(struct connection *connection, const struct problem *problem)
{
	connection->is_dismissed = true;
	connection->config.dialect->complain(connection, problem);
	set_deadline(connection, LINGER_S);
	connection_close(connection);
}

void connection_see_off(struct connection *connection)
{
	connection->is_dismissed = true;
	connection_close(connection);
}

bool connection_may_have_left(const struct connection *connection)
{
	return connection->is_waiting &&
	       (connection->ended ||
		client_socket_has_hung_up(bufferevent_getfd(connection->stream)));
}

void connection_free(struct connection *connection)
{
	struct connection_config config = connection->config;

	destroy(connection);
	config.gone(config.context);
}

struct evbuffer *connection_input(struct connection *connection)
{
	if (connection->state != SERVING)
		return NULL;
	if (outbox_unread(connection->outbox) >= (size_t)LIMIT_UNREAD_BYTES) {
		outbox_send(connection->outbox);
		return NULL;
	}
	return bufferevent_get_input(connection->stream);
}

bool connection_has_ended(const struct connection *connection)
{
	return connection->ended;
}

void connection_pause(struct connection *connection, size_t held_bytes, bool is_waiting)
{
	connection->dialect_bytes = held_bytes;
	connection->is_waiting = is_waiting;
	throttle(connection);
	outbox_offer(connection->outbox);
	count_memory(connection);
	stop_waiting_if_gone(connection);
}

void connection_expect_token(struct connection *connection)
{
	set_deadline(connection, LIMIT_UNAUTHENTICATED_S);
}

void connection_admit(struct connection *connection)
{
	evtimer_del(connection->deadline);
}

void connection_reply(struct connection *connection, const char *line)
{
	if (!line || !outbox_add(connection->outbox, line))
		enter_later(connection, BROKEN);
}

void connection_notify(struct connection *connection, const char *line)
{
	struct problem problem;

	if (connection->state != SERVING)
		return;
	if (outbox_unread(connection->outbox) > (size_t)LIMIT_UNREAD_EVENT_BYTES) {
		problem_describe(&problem, PROBLEM_LIMIT, NULL,
				 "more than the limit of %d bytes of events were left unread",
				 LIMIT_UNREAD_EVENT_BYTES);
		cut_off(connection, &problem);
		return;
	}
	connection_reply(connection, line);
	outbox_send(connection->outbox);
	count_memory(connection);
}

void connection_close(struct connection *connection)
{
	enter_later(connection, CLOSING);
}
