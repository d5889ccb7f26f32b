#include "daemon/front/http/viewers.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "common/monotonic.h"
#include "daemon/front/http/answer.h"
#include "daemon/front/http/topics.h"
#include "protocol/limit.h"

#define PACE_US 40000
#define HEARTBEAT_S 25 /* Proxies cut a stream that is silent for 30 or 60 seconds. */
#define EVERY_TOPIC ((1U << TOPIC_COUNT) - 1)

struct viewer {
	struct viewers *all;
	struct peer *peer;
	struct evhttp_request *request;
	unsigned int unsent; /* A bit for each topic. */
	LIST_ENTRY(viewer) link;
};

struct viewers {
	struct service *service;
	struct observer observer;
	LIST_HEAD(, viewer) list;
	int count;
	char *events[TOPIC_COUNT]; /* The newest of each, shared by all. */
	unsigned int stale;	   /* The timer runs while any bit is set. */
	struct event *timer, *heartbeat;
	int64_t earliest_us;
};

static void catch_up(struct viewer *viewer);

static void on_sent(struct evhttp_connection *connection, void *viewer)
{
	(void)connection;
	catch_up(viewer);
}

static void catch_up(struct viewer *viewer)
{
	struct evbuffer *chunk;
	bool whole;

	/* A new viewer must not be given what was current for the last. */
	if (!viewer->unsent || (viewer->all->stale & 1U << TOPIC_MODULE) ||
	    peer_is_behind(viewer->peer))
		return;
	chunk = evbuffer_new();
	whole = chunk != NULL;
	for (int topic = 0; topic < TOPIC_COUNT && whole; topic++) {
		const char *event = viewer->all->events[topic];

		if (viewer->unsent & 1U << topic)
			whole = event && evbuffer_add(chunk, event, strlen(event)) == 0;
	}
	viewer->unsent = 0;
	if (whole)
		evhttp_send_reply_chunk_with_cb(viewer->request, chunk, on_sent, viewer);
	else
		peer_drop(viewer->peer);
	if (chunk)
		evbuffer_free(chunk);
}

/* Returns whether the event has changed. */
static bool renew(struct viewers *viewers, enum topic topic)
{
	char *before = viewers->events[topic], *now = topic_event(topic, viewers->service);
	bool changed = !before || !now || strcmp(before, now) != 0;

	viewers->events[topic] = now;
	free(before);
	return changed;
}

static void on_timer(evutil_socket_t fd, short what, void *context)
{
	struct viewers *viewers = context;
	struct viewer *viewer;
	unsigned int changed = 0;

	(void)fd, (void)what;
	for (int topic = 0; topic < TOPIC_COUNT; topic++)
		if ((viewers->stale & 1U << topic) && renew(viewers, topic))
			changed |= 1U << topic;
	viewers->stale = 0;
	viewers->earliest_us = monotonic_us() + PACE_US;
	LIST_FOREACH(viewer, &viewers->list, link) {
		viewer->unsent |= changed;
		catch_up(viewer);
	}
}

static void mark(struct viewers *viewers, unsigned int topics)
{
	if (!viewers->stale) {
		int64_t wait_us = viewers->earliest_us - monotonic_us();
		struct timeval wait = timeval_of_us(MAX(wait_us, 0));

		evtimer_add(viewers->timer, &wait);
	}
	viewers->stale |= topics;
}

static void on_notice(struct observer *observer, const struct notice *notice)
{
	mark(observer->context, 1U << topic_of_notice(notice->kind));
}

static void send_comment(struct viewer *viewer)
{
	static const char comment[] = ": glcdd\n\n";
	struct evbuffer *chunk = evbuffer_new();

	if (chunk && evbuffer_add(chunk, comment, strlen(comment)) == 0)
		evhttp_send_reply_chunk_with_cb(viewer->request, chunk, on_sent, viewer);
	else
		peer_drop(viewer->peer);
	if (chunk)
		evbuffer_free(chunk);
}

static void on_heartbeat(evutil_socket_t fd, short what, void *context)
{
	struct viewers *viewers = context;
	struct viewer *viewer;

	(void)fd, (void)what;
	LIST_FOREACH(viewer, &viewers->list, link)
		if (!peer_is_behind(viewer->peer))
			send_comment(viewer);
}

struct viewers *viewers_new(struct event_base *base, struct service *service)
{
	struct viewers *viewers = malloc(sizeof(*viewers));

	if (!viewers)
		return NULL;
	*viewers = (struct viewers){
		.service = service,
		.observer = { .notice = on_notice, .context = viewers },
		.timer = evtimer_new(base, on_timer, viewers),
		.heartbeat = event_new(base, -1, EV_PERSIST, on_heartbeat, viewers),
	};
	if (!viewers->timer || !viewers->heartbeat) {
		viewers_free(viewers);
		return NULL;
	}
	return viewers;
}

void viewers_free(struct viewers *viewers)
{
	if (!viewers)
		return;
	for (int topic = 0; topic < TOPIC_COUNT; topic++)
		free(viewers->events[topic]);
	if (viewers->timer)
		event_free(viewers->timer);
	if (viewers->heartbeat)
		event_free(viewers->heartbeat);
	free(viewers);
}

static void viewer_free(void *state)
{
	struct viewer *viewer = state;
	struct viewers *all = viewer->all;

	LIST_REMOVE(viewer, link);
	free(viewer);
	if (--all->count > 0)
		return;
	service_unobserve(all->service, &all->observer);
	evtimer_del(all->heartbeat);
}

static void begin_stream(struct viewer *viewer)
{
	answer_header(viewer->request, "Content-Type", "text/event-stream");
	answer_header(viewer->request, "X-Accel-Buffering", "no"); /* For nginx. */
	evhttp_send_reply_start(viewer->request, HTTP_OK, NULL);
	peer_begin_stream(viewer->peer);
	send_comment(viewer); /* Only a chunk can ask to be told when it is out. */
}

void viewers_add(struct viewers *viewers, struct peer *peer, struct evhttp_request *request)
{
	struct viewer *viewer;
	struct problem problem;

	if (evhttp_request_get_command(request) == EVHTTP_REQ_HEAD) {
		answer_header(request, "Content-Type", "text/event-stream");
		evhttp_send_reply(request, HTTP_OK, NULL, NULL);
		return;
	}
	if (viewers->count == LIMIT_HTTP_VIEWERS) {
		problem_describe(&problem, PROBLEM_LIMIT, NULL,
				 "%d viewers are watching, which is the limit", LIMIT_HTTP_VIEWERS);
		answer_problem(request, HTTP_SERVUNAVAIL, &problem);
		return;
	}
	viewer = malloc(sizeof(*viewer));
	if (!viewer) {
		answer_no_memory(request);
		return;
	}
	*viewer = (struct viewer){ viewers, peer, request, .unsent = EVERY_TOPIC };
	LIST_INSERT_HEAD(&viewers->list, viewer, link);
	if (viewers->count++ == 0)
		evtimer_add(viewers->heartbeat, &(struct timeval){ .tv_sec = HEARTBEAT_S });
	peer_attach(peer, viewer, viewer_free);
	service_observe(viewers->service, &viewers->observer);
	mark(viewers, EVERY_TOPIC);
	begin_stream(viewer);
}
