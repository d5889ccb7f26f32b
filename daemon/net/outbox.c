#include "daemon/net/outbox.h"

#include <event2/buffer.h>
#include <event2/event.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "common/monotonic.h"
#include "daemon/net/tls.h"

/* A client that is silent for this long is taken to be waiting: after one request, or several. */
#define SILENCE_US 3000
#define STREAM_SILENCE_US 20000
#define LONGEST_HOLD_US 1000000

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
	int bytes = 0;

	return ioctl(bufferevent_getfd(outbox->stream), FIONREAD, &bytes) == 0 && bytes > 0;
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

void outbox_send(struct outbox *outbox)
{
	evtimer_del(outbox->timer);
	outbox->lines = 0;
	bufferevent_write_buffer(outbox->stream, outbox->held);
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

void outbox_abandon(struct outbox *outbox)
{
	outbox->abandoned = true;
	evbuffer_drain(outbox->held, evbuffer_get_length(outbox->held));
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
