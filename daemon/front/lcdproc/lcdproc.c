#include "daemon/front/lcdproc/lcdproc.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "common/monotonic.h"
#include "daemon/front/lcdproc/commands.h"
#include "daemon/front/lcdproc/line.h"

#define COMMAND_JSON_BYTES 64 /* A batch is as large as the message that would make it. */

struct lcdproc {
	const struct front_context *front;
	struct lp_charset *charset;
	struct lp_shared *shared;
	struct observer observer;
};

struct link {
	struct connection *connection;
	struct service *service;
	struct session *session;
	struct lp_client *client;
	struct observer observer;
	struct event *timer;
	int64_t timer_ms;
	char description[96];
	struct lp_line line;
};

static int64_t now_ms(const struct link *link)
{
	return service_now(link->service).ms;
}

static void set_timer(struct link *link)
{
	int64_t due_ms = lp_client_due(link->client);
	struct timeval wait;

	if (due_ms == link->timer_ms)
		return;
	link->timer_ms = due_ms;
	if (due_ms == NEVER) {
		evtimer_del(link->timer);
		return;
	}
	due_ms -= now_ms(link);
	wait = timeval_of_us(MAX(due_ms, 0) * 1000);
	evtimer_add(link->timer, &wait);
}

static void on_timer(evutil_socket_t fd, short what, void *context)
{
	struct link *link = context;

	(void)fd, (void)what;
	link->timer_ms = NEVER;
	session_wake(link->session);
}

static void on_notice(struct observer *observer, const struct notice *notice)
{
	struct link *link = observer->context;

	if (notice->kind == NOTICE_FRAME)
		lp_client_display_on(link->client, service_frame(link->service)->appearance.on);
	else if (notice->kind == NOTICE_REMOVED)
		lp_client_screen_removed(link->client, notice->screen);
	else if (notice->kind == NOTICE_SHOWN || notice->kind == NOTICE_HIDDEN)
		lp_client_screen_shown(link->client, notice->screen, notice->kind == NOTICE_SHOWN,
				       now_ms(link));
	else
		return;
	set_timer(link);
}

static void on_reply(void *context, const char *line)
{
	const struct link *link = context;

	connection_reply(link->connection, line);
}

static void on_event(void *context, const char *line)
{
	const struct link *link = context;

	connection_notify(link->connection, line);
}

static void on_wake(void *context)
{
	set_timer(context);
}

static bool on_reserve(void *context, size_t commands)
{
	const struct link *link = context;

	return session_reserve(link->session, commands * COMMAND_JSON_BYTES);
}

/* The end of the input ends its last line. */
static enum lp_line_result read_line(struct lp_line *line, struct evbuffer *input, bool ended)
{
	enum lp_line_result result = LP_LINE_MORE;
	size_t used;

	while (result == LP_LINE_MORE && evbuffer_get_length(input) > 0) {
		struct evbuffer_iovec piece;

		evbuffer_peek(input, -1, NULL, &piece, 1);
		result = lp_line_feed(line, piece.iov_base, piece.iov_len, &used);
		evbuffer_drain(input, used);
	}
	return result == LP_LINE_MORE && ended ? lp_line_feed(line, "\n", 1, &used) : result;
}

static bool take_line(struct link *link, struct evbuffer *input, bool ended)
{
	enum lp_line_result result = read_line(&link->line, input, ended);

	if (result == LP_LINE_TOO_LONG) {
		char refusal[64];

		snprintf(refusal, sizeof(refusal),
			 "huh? The line is longer than the limit of %d bytes", LP_LIMIT_LINE_BYTES);
		connection_reply(link->connection, refusal);
		return true;
	}
	if (result == LP_LINE_READY && lp_client_run(link->client, link->line.text, now_ms(link)))
		return true;
	if (result == LP_LINE_MORE && !ended)
		set_timer(link);
	else
		connection_close(link->connection);
	return false;
}

static bool on_step(void *context)
{
	struct link *link = context;
	struct evbuffer *input = connection_input(link->connection);
	struct request request;
	int result;

	if (!input)
		return false;
	result = lp_client_next_batch(link->client, &request, now_ms(link));
	if (result == 0)
		return take_line(link, input, connection_has_ended(link->connection));
	if (result > 0)
		session_submit(link->session, &request);
	else if (result == -ENOMEM)
		connection_reply(link->connection, NULL);
	return result > 0;
}

static void on_done(void *context, const struct request *request, const struct reply *reply,
		    const struct problem *problem)
{
	struct link *link = context;

	(void)request, (void)reply;
	lp_client_done(link->client, problem, now_ms(link));
}

static void on_pause(void *context)
{
	struct link *link = context;

	connection_pause(link->connection,
			 lp_client_held_bytes(link->client) + session_held_bytes(link->session),
			 false);
}

static void link_close(void *state)
{
	struct link *link = state;

	service_unobserve(link->service, &link->observer);
	session_free(link->session);
	lp_client_free(link->client);
	if (link->timer)
		event_free(link->timer);
	free(link);
}

static void *link_open(struct connection *connection, const void *context, bool trusted)
{
	static const struct session_ops ops = { on_step, on_done, .pause = on_pause };
	const struct lcdproc *lcdproc = context;
	const struct front_context *front = lcdproc->front;
	const struct scene_config *scene_config = service_scene_config(front->service);
	const struct lcdproc_options *options = front->options;
	struct link *link = calloc(1, sizeof(*link));

	(void)trusted; /* The protocol has no tokens. */
	if (!link)
		return NULL;
	link->session = session_new(front->service, &ops, link, true);
	if (!link->session) {
		free(link);
		return NULL;
	}
	link->connection = connection;
	link->service = front->service;
	link->observer = (struct observer){ .notice = on_notice, .context = link };
	link->timer_ms = NEVER;
	link->timer = evtimer_new(front->base, on_timer, link);
	snprintf(link->description, sizeof(link->description), "glcdd on %s (%s, %dx%d)",
		 scene_config->module->name, scene_config->module->controller->name,
		 scene_config->module->width, scene_config->module->height);
	link->client = lp_client_new(&(struct lp_client_config){
		.grid = lp_grid_of(scene_config, options->grid == LCDPROC_GRID_NATIVE),
		.serial = session_serial(link->session),
		.description = link->description,
		.reply = on_reply,
		.event = on_event,
		.reserve = on_reserve,
		.context = link,
		.charset = lcdproc->charset,
		.shared = lcdproc->shared,
		.wake = on_wake,
	});
	if (!link->timer || !link->client) {
		link_close(link);
		return NULL;
	}
	service_observe(link->service, &link->observer);
	return link;
}

static void link_wake(void *state)
{
	struct link *link = state;

	session_wake(link->session);
}

static void complain(struct connection *connection, const struct problem *problem)
{
	char line[sizeof("huh? ") + sizeof(problem->message)];

	snprintf(line, sizeof(line), "huh? %s", problem->message);
	connection_reply(connection, line);
}

static void accept_client(void *state, struct bufferevent *stream, bool trusted)
{
	static const struct dialect dialect = { link_open, link_close, link_wake, complain };
	const struct lcdproc *lcdproc = state;

	server_accept(lcdproc->front->server, stream, &dialect, lcdproc, trusted);
}

static void on_key(struct observer *observer, const struct notice *notice)
{
	lp_shared_notice(observer->context, notice);
}

static void stop(void *state)
{
	struct lcdproc *lcdproc = state;

	service_set_key_claimant(lcdproc->front->service, NULL);
	service_unobserve(lcdproc->front->service, &lcdproc->observer);
	lp_shared_free(lcdproc->shared);
	lp_charset_close(lcdproc->charset);
	free(lcdproc);
}

static int start(void **state, const struct front_context *front, struct reason *reason)
{
	const struct lcdproc_options *options = front->options;
	struct lcdproc *lcdproc = calloc(1, sizeof(*lcdproc));
	int err = lcdproc ? lp_charset_open(&lcdproc->charset, options->charset) : -ENOMEM;

	if (err < 0) {
		free(lcdproc);
		return reason_set(reason, err, "cannot load the charset %s: %s", options->charset,
				  strerror(-err));
	}
	lcdproc->front = front;
	lcdproc->shared = lp_shared_new(options->takes_remote_keys);
	if (!lcdproc->shared) {
		stop(lcdproc);
		return reason_set(reason, -ENOMEM, "out of memory");
	}
	lcdproc->observer = (struct observer){ .notice = on_key, .context = lcdproc->shared };
	service_observe(front->service, &lcdproc->observer);
	service_set_key_claimant(front->service, &lcdproc->shared->claimant);
	*state = lcdproc;
	return 0;
}

const struct front_end lcdproc_front_end = {
	.start = start,
	.stop = stop,
	.listener = { "lcdproc", .prefix = "lcdproc:", .accept = accept_client },
};
