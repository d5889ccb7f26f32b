#include "daemon/net/outbox.h"

#include <event2/buffer.h>
#include <event2/event.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>

#include "common/monotonic.h"
#include "daemon/net/client_socket.h"
#include "daemon/net/tls.h"

/* A client that is silent for this long is taken to be waiting: after one request, or several. */
#define SILENCE_US 3000
#define STREAM_SILENCE_US 20000
#define LONGEST_HOLD_US 1000000

#define BLOCK_BYTES ((size_t)4096)
#define PIECE_BYTES ((size_t)4000) /* With libevent's header, it fits a block. */
#define CUT_MAX_BYTES ((size_t)32 * 1024)

struct outbox {
	struct bufferevent *stream;
	struct evbuffer *held;
	struct event *timer;
	size_t lines;
	int64_t since_us;
	bool is_tcp, abandoned;
	bool converses; /* The client has been seen to wait for a reply. */
};

/* Or the client's kernel would sit on its next small request until we replied. */
static bool acknowledge_at_once(const struct outbox *outbox)
{
	const int on = 1;

	return setsockopt(bufferevent_getfd(outbox->stream), IPPROTO_TCP, TCP_QUICKACK, &on,
			  sizeof(on)) == 0;
}

static bool more_has_arrived(const struct outbox *outbox)
{
	return client_socket_has_input(bufferevent_getfd(outbox->stream));
}

static bool hold(struct outbox *outbox)
{
	struct timeval wait = timeval_of_us(outbox->lines > 1 ? STREAM_SILENCE_US : SILENCE_US);

	if (!outbox->is_tcp || monotonic_us() - outbox->since_us > LONGEST_HOLD_US ||
	    (outbox->converses && !more_has_arrived(outbox)))
		return false;
	acknowledge_at_once(outbox);
	return evtimer_add(outbox->timer, &wait) == 0;
}

void outbox_offer(struct outbox *outbox)
{
	if (outbox->lines && !hold(outbox))
		outbox_send(outbox);
}

static void on_silence(evutil_socket_t fd, short what, void *context)
{
	struct outbox *outbox = context;

	(void)fd, (void)what;
	outbox->converses |= !more_has_arrived(outbox);
	outbox_offer(outbox);
}

/*
 * The lines are copied, so that they take no more memory than their length. If their blocks were
 * moved, a short line would keep a kilobyte, and the tail of a long one all of it.
 */
void outbox_send(struct outbox *outbox)
{
	char piece[PIECE_BYTES];
	ssize_t size;

	evtimer_del(outbox->timer);
	outbox->lines = 0;
	while ((size = evbuffer_copyout(outbox->held, piece, sizeof(piece))) > 0 &&
	       bufferevent_write(outbox->stream, piece, size) == 0)
		evbuffer_drain(outbox->held, size);
	bufferevent_write_buffer(outbox->stream, outbox->held); /* If memory has run out. */
}

bool outbox_add(struct outbox *outbox, const char *line)
{
	if (outbox->abandoned)
		return true;
	if (outbox->lines++ == 0)
		outbox->since_us = monotonic_us();
	return evbuffer_add(outbox->held, line, strlen(line)) == 0 &&
	       evbuffer_add(outbox->held, "\n", 1) == 0;
}

/* Keeps only the start of what the stream has yet to write. Returns false if out of memory. */
static bool truncate_output(struct outbox *outbox, size_t size)
{
	struct evbuffer *output = bufferevent_get_output(outbox->stream);
	bool is_frozen = !tls_is_used_by(outbox->stream);
	char kept[CUT_MAX_BYTES];

	evbuffer_drain(outbox->held, evbuffer_get_length(outbox->held));
	evbuffer_unfreeze(output, true);
	evbuffer_copyout(output, kept, size);
	evbuffer_drain(output, evbuffer_get_length(output));
	if (is_frozen)
		evbuffer_freeze(output, true);
	return size == 0 || evbuffer_add(output, kept, size) == 0;
}

bool outbox_cut(struct outbox *outbox)
{
	struct evbuffer *output = bufferevent_get_output(outbox->stream);
	struct evbuffer_ptr end;
	size_t size;

	outbox_send(outbox);
	size = evbuffer_get_length(output);
	/* TLS may have begun a record with all of the first block, and must be given it again. */
	if (size > BLOCK_BYTES) {
		evbuffer_ptr_set(output, &end, BLOCK_BYTES, EVBUFFER_PTR_SET);
		size = evbuffer_search(output, "\n", 1, &end).pos + 1;
	}
	if (size > CUT_MAX_BYTES || !truncate_output(outbox, size)) {
		outbox_abandon(outbox);
		return false;
	}
	client_socket_make_room(bufferevent_getfd(outbox->stream));
	return true;
}

void outbox_abandon(struct outbox *outbox)
{
	outbox->abandoned = true;
	truncate_output(outbox, 0);
}

size_t outbox_unread(const struct outbox *outbox)
{
	if (outbox->abandoned)
		return 0;
	return evbuffer_get_length(outbox->held) +
	       evbuffer_get_length(bufferevent_get_output(outbox->stream));
}

struct outbox *outbox_new(struct bufferevent *stream)
{
	struct outbox *outbox = malloc(sizeof(*outbox));

	if (!outbox)
		return NULL;
	*outbox = (struct outbox){
		.stream = stream,
		.held = evbuffer_new(),
		.timer = evtimer_new(bufferevent_get_base(stream), on_silence, outbox),
	};
	outbox->is_tcp = acknowledge_at_once(outbox);
	if (!outbox->held || !outbox->timer) {
		outbox->abandoned = true;
		outbox_free(outbox);
		return NULL;
	}
	return outbox;
}

void outbox_free(struct outbox *outbox)
{
	if (!outbox)
		return;
	if (outbox_unread(outbox) && !tls_is_used_by(outbox->stream)) {
		struct evbuffer *output = bufferevent_get_output(outbox->stream);

		outbox_send(outbox);
		evbuffer_unfreeze(output, true);
		evbuffer_write(output, bufferevent_getfd(outbox->stream));
	}
	if (outbox->held)
		evbuffer_free(outbox->held);
	if (outbox->timer)
		event_free(outbox->timer);
	free(outbox);
}
