#include "daemon/front/http/peer.h"

#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <event2/event.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <sys/param.h>
#include <sys/queue.h>

#include "daemon/front/http/answer.h"
#include "daemon/front/http/intake.h"
#include "daemon/net/client_socket.h"

#define SURPLUS_MAX 16 /* Those that wait to be told of the limit hold descriptors too. */
#define REQUEST_S 10
#define PROGRESS_BYTES ((size_t)32 * 1024) /* They earn a request that much time again, */
#define EXTENSIONS_MAX 5		   /* this often. */
#define ANSWER_S 30
#define IDLE_S                                                                                     \
	(ANSWER_KEEP_ALIVE_S + 2) /* A request that is sent at the last moment still arrives. */
#define STREAM_UNSENT_BYTES 4096

struct peer {
	struct peers *all;
	struct bufferevent *stream;
	struct evhttp_connection *connection; /* NULL until it has been met. */
	struct evhttp_request *request;	      /* From peers_take() until the answer is out. */
	struct event *deadline, *later;
	struct intake intake;
	size_t received_by_deadline;
	int extensions;
	bool is_idle; /* It has been answered, and has sent nothing since. */
	bool is_waiting, is_viewer, is_surplus, is_doomed;
	bool was_cut_short; /* It has been answered in the middle of its request. */
	size_t state_bytes, answer_bytes;
	struct account account;
	void *state;
	void (*release)(void *state);
	TAILQ_ENTRY(peer) link;
};

struct peers {
	const struct front_context *front;
	TAILQ_HEAD(, peer) list; /* By when each connected or was last answered. */
};

static int socket_of(const struct peer *peer)
{
	return bufferevent_getfd(peer->stream);
}

static void set_deadline(struct peer *peer, int seconds)
{
	evtimer_add(peer->deadline, &(struct timeval){ .tv_sec = seconds });
}

static void count_memory(struct peer *peer)
{
	size_t bytes = MIN(peer->intake.received, INTAKE_MAX_BYTES);

	if (peer->request)
		bytes = evbuffer_get_length(bufferevent_get_input(peer->stream)) +
			evbuffer_get_length(evhttp_request_get_input_buffer(peer->request));
	account_set(&peer->account, bytes + intake_overhead(&peer->intake) + peer->state_bytes +
					    peer->answer_bytes);
}

void peer_drop(struct peer *peer)
{
	peer->is_doomed = true;
	event_active(peer->later, 0, 0);
}

static void on_input(struct evbuffer *input, const struct evbuffer_cb_info *change, void *context)
{
	struct peer *peer = context;

	if (peer->is_idle)
		set_deadline(peer, REQUEST_S);
	peer->is_idle = false;
	intake_note(&peer->intake, change);
	count_memory(peer);
	if (evbuffer_get_length(input) > INTAKE_MAX_BYTES)
		peer_drop(peer);
}

static void on_output(struct evbuffer *output, const struct evbuffer_cb_info *change, void *context)
{
	struct peer *peer = context;
	size_t unsent = evbuffer_get_length(output);

	/* An answer is one block, which is freed when the last of it is out. */
	peer->answer_bytes = unsent ? MAX(peer->answer_bytes, unsent) : 0;
	count_memory(peer);
	if (change->n_added)
		event_active(peer->later, 0, 0);
	if (peer->request && unsent == 0)
		evtimer_del(peer->deadline);
	else if (peer->request && change->orig_size == 0)
		set_deadline(peer, ANSWER_S);
}

static void forget(struct peer *peer)
{
	const struct front_context *front = peer->all->front;

	if (peer->was_cut_short)
		server_see_off(front->server, front->base, socket_of(peer));
	peer_attach(peer, NULL, NULL);
	account_close(&peer->account);
	evbuffer_remove_cb(bufferevent_get_input(peer->stream), on_input, peer);
	evbuffer_remove_cb(bufferevent_get_output(peer->stream), on_output, peer);
	bufferevent_decref(peer->stream);
	if (peer->deadline)
		event_free(peer->deadline);
	if (peer->later)
		event_free(peer->later);
	TAILQ_REMOVE(&peer->all->list, peer, link);
	free(peer);
}

static void on_close(struct evhttp_connection *connection, void *context)
{
	struct peer *peer = context;

	(void)connection;
	/* libevent leaves a request that was not fully answered to its handler. */
	if (peer->request && !evhttp_request_get_connection(peer->request))
		evhttp_request_free(peer->request);
	forget(peer);
}

static void hang_up(struct peer *peer)
{
	struct evhttp_connection *connection = peer->connection;

	if (connection)
		evhttp_connection_set_closecb(connection, NULL, NULL);
	forget(peer);
	if (connection)
		evhttp_connection_free(connection);
}

static void on_drop(void *context, const struct problem *problem)
{
	struct peer *peer = context;
	struct evbuffer *last_words = evbuffer_new();

	/* It cannot be told in the middle of another answer. */
	if (last_words && !peer_is_behind(peer) &&
	    !(peer->request && evhttp_request_get_response_code(peer->request))) {
		answer_write_last(last_words, "503 Service Unavailable", problem);
		peer->was_cut_short = evbuffer_write(last_words, socket_of(peer)) > 0;
	}
	if (last_words)
		evbuffer_free(last_words);
	hang_up(peer);
}

static bool is_served(const struct peer *peer)
{
	return peer->connection && !peer->is_surplus;
}

/* The longest idle gives way; or else one whose client may have gone, though it is still answered.
 */
static bool find_place(struct peers *peers)
{
	struct peer *peer, *idle = NULL, *deserted = NULL;
	int served = 0;

	TAILQ_FOREACH(peer, &peers->list, link)
		served += is_served(peer);
	if (served < LIMIT_HTTP_CONNECTIONS)
		return true;
	TAILQ_FOREACH(peer, &peers->list, link) {
		if (!is_served(peer))
			continue;
		if (!idle && peer->is_idle && !client_socket_has_input(socket_of(peer)))
			idle = peer;
		if (!deserted && peer->is_waiting && client_socket_has_hung_up(socket_of(peer)))
			deserted = peer;
	}
	if (idle)
		hang_up(idle);
	else if (deserted)
		deserted->is_surplus = true;
	return idle || deserted;
}

static void limit_surplus(struct peers *peers)
{
	struct peer *peer, *oldest = NULL;
	int count = 0;

	TAILQ_FOREACH(peer, &peers->list, link)
		if (peer->connection && peer->is_surplus && count++ == 0)
			oldest = peer;
	if (count > SURPLUS_MAX)
		hang_up(oldest);
}

/* libevent 2.1 announces no new connection, but makes it the context of the stream's callbacks. */
static void meet(struct peer *peer)
{
	void *connection;

	bufferevent_getcb(peer->stream, NULL, NULL, NULL, &connection);
	if (!connection) {
		forget(peer);
		return;
	}
	peer->is_surplus = !find_place(peer->all);
	peer->connection = connection;
	evhttp_connection_set_closecb(connection, on_close, peer);
	client_socket_tune(socket_of(peer));
	set_deadline(peer, REQUEST_S);
	limit_surplus(peer->all);
}

/* It runs before the loop next reads or writes. */
static void on_later(evutil_socket_t fd, short what, void *context)
{
	struct peer *peer = context;

	(void)fd, (void)what;
	if (!peer->connection)
		meet(peer);
	else if (peer->is_doomed)
		hang_up(peer);
	else if (!peer->request) /* libevent is answering by itself. */
		peer->was_cut_short |=
			answer_reword_too_large(bufferevent_get_output(peer->stream));
	else if (!peer->is_viewer) /* It reads while it answers, without bound. */
		bufferevent_disable(peer->stream, EV_READ);
}

static void on_deadline(evutil_socket_t fd, short what, void *context)
{
	struct peer *peer = context;
	size_t progress = peer->intake.received - peer->received_by_deadline;

	(void)fd, (void)what;
	if (peer->request || progress < PROGRESS_BYTES || peer->extensions++ == EXTENSIONS_MAX) {
		hang_up(peer);
		return;
	}
	peer->received_by_deadline = peer->intake.received;
	set_deadline(peer, REQUEST_S);
}

/* On NULL, libevent makes a stream of its own, whose first request is then refused. */
static struct bufferevent *new_stream(struct event_base *base, void *context)
{
	struct bufferevent *stream = bufferevent_socket_new(base, -1, BEV_OPT_CLOSE_ON_FREE);
	struct peer *peer = stream ? malloc(sizeof(*peer)) : NULL;

	if (!peer)
		return stream;
	*peer = (struct peer){
		.all = context,
		.stream = stream,
		.deadline = evtimer_new(base, on_deadline, peer),
		.later = evtimer_new(base, on_later, peer),
	};
	bufferevent_incref(stream);
	TAILQ_INSERT_TAIL(&peer->all->list, peer, link);
	account_open(&peer->account, peer->all->front->budget, on_drop, peer);
	if (peer->deadline && peer->later &&
	    evbuffer_add_cb(bufferevent_get_input(stream), on_input, peer) &&
	    evbuffer_add_cb(bufferevent_get_output(stream), on_output, peer))
		event_active(peer->later, 0, 0);
	else
		forget(peer);
	return stream;
}

struct peers *peers_new(struct evhttp *server, const struct front_context *front)
{
	struct peers *peers = malloc(sizeof(*peers));

	if (!peers)
		return NULL;
	peers->front = front;
	TAILQ_INIT(&peers->list);
	evhttp_set_bevcb(server, new_stream, peers);
	evhttp_set_max_headers_size(server, LIMIT_HTTP_HEADER_BYTES);
	evhttp_set_max_body_size(server, LIMIT_MESSAGE_BYTES);
	return peers;
}

void peers_free(struct peers *peers)
{
	if (!peers)
		return;
	for (struct peer *next, *each = TAILQ_FIRST(&peers->list); each; each = next) {
		next = TAILQ_NEXT(each, link);
		each->was_cut_short = false; /* The server is gone. */
		hang_up(each);
	}
	free(peers);
}

static void on_answered(struct evhttp_request *request, void *context)
{
	struct peer *peer = context;
	size_t pipelined = evbuffer_get_length(bufferevent_get_input(peer->stream));

	(void)request;
	peer->request = NULL;
	peer->intake = (struct intake){ .received = pipelined };
	peer->received_by_deadline = pipelined;
	peer->extensions = 0;
	peer->is_idle = pipelined == 0;
	set_deadline(peer, peer->is_idle ? IDLE_S : REQUEST_S);
	count_memory(peer);
	TAILQ_REMOVE(&peer->all->list, peer, link);
	TAILQ_INSERT_TAIL(&peer->all->list, peer, link);
}

struct peer *peers_take(struct peers *peers, struct evhttp_request *request)
{
	struct peer *peer;

	TAILQ_FOREACH(peer, &peers->list, link)
		if (peer->connection == evhttp_request_get_connection(request))
			break;
	if (!peer || (peer->is_surplus && !find_place(peers)))
		return NULL;
	peer->is_surplus = false;
	peer->request = request;
	evhttp_request_set_on_complete_cb(request, on_answered, peer);
	evtimer_del(peer->deadline);
	if (peer_is_behind(peer)) /* With a "100 Continue". */
		set_deadline(peer, ANSWER_S);
	bufferevent_disable(peer->stream, EV_READ);
	count_memory(peer);
	return peer;
}

void peer_attach(struct peer *peer, void *state, void (*release)(void *state))
{
	if (peer->state)
		peer->release(peer->state);
	peer->state = state;
	peer->release = release;
}

void *peer_attached(const struct peer *peer, void (*release)(void *state))
{
	return peer->release == release ? peer->state : NULL;
}

void peer_pause(struct peer *peer, size_t held_bytes, bool is_waiting)
{
	peer->state_bytes = held_bytes;
	peer->is_waiting = is_waiting;
	count_memory(peer);
}

void peer_begin_stream(struct peer *peer)
{
	const int unsent = STREAM_UNSENT_BYTES;

	/* Or the kernel would queue megabytes of stale frames for a slow viewer. */
	setsockopt(socket_of(peer), IPPROTO_TCP, TCP_NOTSENT_LOWAT, &unsent, sizeof(unsent));
	peer->is_viewer = true;
	bufferevent_enable(peer->stream, EV_READ); /* To see it close. */
}

bool peer_is_behind(const struct peer *peer)
{
	return evbuffer_get_length(bufferevent_get_output(peer->stream)) > 0;
}
