#include "daemon/front/http/peer.h"

#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <event2/event.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <sys/queue.h>

#include "common/heap.h"
#include "daemon/front/http/answer.h"
#include "daemon/net/listener_socket.h"
#include "protocol/limit.h"

#define SURPLUS_MAX 16 /* Those that wait to be told of the limit hold descriptors too. */
#define INPUT_BYTES (LIMIT_MESSAGE_BYTES + 2 * LIMIT_HTTP_HEADER_BYTES)
#define REQUEST_S 10
#define PROGRESS_BYTES (32 * 1024) /* They earn a request that much time again, */
#define EXTENSIONS_MAX 5	   /* this often. */
#define LARGE_BYTES (64 * 1024)
#define ANSWER_S 30
#define STREAM_UNSENT_BYTES 4096

struct peer {
	struct peers *all;
	struct bufferevent *stream;
	struct evhttp_connection *connection; /* NULL until it has been met. */
	struct evhttp_request *request;	      /* From peers_take() until the answer is out. */
	struct event *deadline, *later;
	size_t progress;
	int extensions;
	bool is_surplus, is_doomed, sent_much;
	void *state;
	void (*release)(void *state);
	TAILQ_ENTRY(peer) link;
};

struct peers {
	TAILQ_HEAD(, peer) oldest_first;
};

static void set_deadline(struct peer *peer, int seconds)
{
	evtimer_add(peer->deadline, &(struct timeval){ .tv_sec = seconds });
}

static void await_request(struct peer *peer)
{
	peer->request = NULL;
	peer->progress = 0;
	peer->extensions = 0;
	set_deadline(peer, REQUEST_S);
}

void peer_drop(struct peer *peer)
{
	peer->is_doomed = true;
	event_active(peer->later, 0, 0);
}

static void on_input(struct evbuffer *input, const struct evbuffer_cb_info *change, void *context)
{
	struct peer *peer = context;

	peer->progress += change->n_added;
	peer->sent_much |= peer->progress > (size_t)LARGE_BYTES;
	if (evbuffer_get_length(input) > (size_t)INPUT_BYTES)
		peer_drop(peer);
}

static void on_output(struct evbuffer *output, const struct evbuffer_cb_info *change, void *context)
{
	struct peer *peer = context;

	if (!peer->request) {
		if (change->n_added)
			event_active(peer->later, 0, 0); /* libevent is answering by itself. */
	} else if (evbuffer_get_length(output) == 0) {
		evtimer_del(peer->deadline);
	} else if (change->orig_size == 0) {
		set_deadline(peer, ANSWER_S);
	}
}

static void on_gone(evutil_socket_t fd, short what, void *context)
{
	(void)fd, (void)what, (void)context;
	heap_give_back();
}

static void forget(struct peer *peer)
{
	if (peer->sent_much) /* libevent has yet to free it. */
		event_base_once(bufferevent_get_base(peer->stream), -1, EV_TIMEOUT, on_gone, NULL,
				&(struct timeval){ .tv_usec = 1000 });
	peer_attach(peer, NULL, NULL);
	evbuffer_remove_cb(bufferevent_get_input(peer->stream), on_input, peer);
	evbuffer_remove_cb(bufferevent_get_output(peer->stream), on_output, peer);
	bufferevent_decref(peer->stream);
	if (peer->deadline)
		event_free(peer->deadline);
	if (peer->later)
		event_free(peer->later);
	TAILQ_REMOVE(&peer->all->oldest_first, peer, link);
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

static void apply_limit(struct peer *peer)
{
	struct peer *other, *oldest_surplus = NULL;
	int served = 0, surplus = 0;

	TAILQ_FOREACH(other, &peer->all->oldest_first, link) {
		if (other == peer || !other->connection)
			continue;
		if (!other->is_surplus)
			served++;
		else if (surplus++ == 0)
			oldest_surplus = other;
	}
	peer->is_surplus = served >= LIMIT_HTTP_CONNECTIONS;
	if (peer->is_surplus && surplus >= SURPLUS_MAX)
		hang_up(oldest_surplus);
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
	peer->connection = connection;
	evhttp_connection_set_closecb(connection, on_close, peer);
	listener_socket_tune(bufferevent_getfd(peer->stream));
	await_request(peer);
	apply_limit(peer);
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
	else if (!peer->request)
		answer_reword_too_large(bufferevent_get_output(peer->stream));
}

static void on_deadline(evutil_socket_t fd, short what, void *context)
{
	struct peer *peer = context;

	(void)fd, (void)what;
	if (peer->request || peer->progress < (size_t)PROGRESS_BYTES ||
	    peer->extensions++ == EXTENSIONS_MAX) {
		hang_up(peer);
		return;
	}
	peer->progress = 0;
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
	TAILQ_INSERT_TAIL(&peer->all->oldest_first, peer, link);
	if (peer->deadline && peer->later &&
	    evbuffer_add_cb(bufferevent_get_input(stream), on_input, peer) &&
	    evbuffer_add_cb(bufferevent_get_output(stream), on_output, peer))
		event_active(peer->later, 0, 0);
	else
		forget(peer);
	return stream;
}

struct peers *peers_new(struct evhttp *server)
{
	struct peers *peers = malloc(sizeof(*peers));

	if (!peers)
		return NULL;
	TAILQ_INIT(&peers->oldest_first);
	evhttp_set_bevcb(server, new_stream, peers);
	evhttp_set_max_headers_size(server, LIMIT_HTTP_HEADER_BYTES);
	evhttp_set_max_body_size(server, LIMIT_MESSAGE_BYTES);
	/* A body over the limit is read and thrown away, or the refusal could be lost. */
	evhttp_set_flags(server, EVHTTP_SERVER_LINGERING_CLOSE);
	return peers;
}

void peers_free(struct peers *peers)
{
	if (!peers)
		return;
	for (struct peer *next, *each = TAILQ_FIRST(&peers->oldest_first); each; each = next) {
		next = TAILQ_NEXT(each, link);
		hang_up(each);
	}
	free(peers);
}

static void on_answered(struct evhttp_request *request, void *peer)
{
	(void)request;
	await_request(peer);
}

struct peer *peers_take(struct peers *peers, struct evhttp_request *request)
{
	struct peer *peer;

	TAILQ_FOREACH(peer, &peers->oldest_first, link)
		if (peer->connection == evhttp_request_get_connection(request))
			break;
	if (!peer || peer->is_surplus)
		return NULL;
	peer->request = request;
	evhttp_request_set_on_complete_cb(request, on_answered, peer);
	evtimer_del(peer->deadline);
	if (peer_is_behind(peer)) /* With a "100 Continue". */
		set_deadline(peer, ANSWER_S);
	bufferevent_disable(peer->stream, EV_READ);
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

void peer_begin_stream(struct peer *peer)
{
	const int unsent = STREAM_UNSENT_BYTES;

	/* Or the kernel would queue megabytes of stale frames for a slow viewer. */
	setsockopt(bufferevent_getfd(peer->stream), IPPROTO_TCP, TCP_NOTSENT_LOWAT, &unsent,
		   sizeof(unsent));
	bufferevent_enable(peer->stream, EV_READ); /* To see it close. */
}

bool peer_is_behind(const struct peer *peer)
{
	return evbuffer_get_length(bufferevent_get_output(peer->stream)) > 0;
}
