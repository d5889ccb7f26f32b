#include "daemon/front/mqtt/intake.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/log.h"
#include "daemon/front/mqtt/commands.h"
#include "daemon/front/mqtt/errand.h"
#include "protocol/json.h"

#define RECALL_DELAY_US 100000 /* Widgets that are made one by one share a replay. */

struct intake {
	struct service *service;
	const struct mqtt_options *options;
	struct link *link;
	struct session *session;
	struct account account;
	struct event *recall;

	struct inbox inbox;
	struct errand errand;
	uint64_t last_serial;
	struct roster roster;
	struct retained_layouts layouts;
	struct log_gate losses;
	bool must_join;
	bool has_seen_values; /* If not, none is retained. */
};

static void subscribe(struct intake *intake, enum route_kind kind)
{
	struct wire *wire = link_wire(intake->link);

	for (int rank = 0; wire && rank < route_ranks(intake->options, kind); rank++)
		wire_subscribe(wire, route_filter(intake->options, kind, rank).text,
			       kind == ROUTE_LAYOUT ? SUBSCRIBE_AS_PUBLISHED : SUBSCRIBE_PLAIN);
}

/* Only that screen's, as a replay would undo what has since been done to the others. */
static void recall_layouts(struct intake *intake, const char *screen)
{
	struct wire *wire = link_wire(intake->link);

	for (int rank = 0; wire && rank < route_ranks(intake->options, ROUTE_LAYOUT); rank++) {
		const struct topic_name topic = route_layout(intake->options, rank, screen);

		wire_subscribe(wire, topic.text, SUBSCRIBE_AS_PUBLISHED);
		wire_unsubscribe(wire, topic.text);
	}
}

static void on_recall(evutil_socket_t fd, short what, void *context)
{
	struct intake *intake = context;

	(void)fd, (void)what;
	if (!intake->must_join)
		subscribe(intake, ROUTE_SET);
}

static void join(struct intake *intake)
{
	intake->must_join = intake->has_seen_values = false;
	memset(&intake->layouts, 0, sizeof(intake->layouts));
	for (enum route_kind kind = ROUTE_LAYOUT; kind <= ROUTE_CONTROL; kind++)
		subscribe(intake, kind);
	roster_rejoin(&intake->roster);
	/* Whoever sees it online can count on its subscriptions. */
	link_publish_text(intake->link, "status", "online", true);
}

static bool command_counts(struct intake *intake, const struct route *route,
			   const struct message *message)
{
	const char *removed = commands_removed_screen(route, message->size);

	if (route->kind == ROUTE_LAYOUT) {
		enum layout_verdict verdict =
			retained_admit_layout(&intake->layouts, route, message);

		if (verdict == LAYOUT_IS_BEATEN)
			return false;
		if (verdict == LAYOUT_UNCOVERS)
			recall_layouts(intake, route->names[0]);
	} else if (message->is_retained) {
		return false;
	}
	/* Clearing what is retained sends an empty message, which is never an error. */
	return message->size > 0 ||
	       (removed && scene_find(service_scene(intake->service), removed));
}

static bool begin_errand(struct intake *intake)
{
	struct message *message = inbox_take(&intake->inbox);
	struct errand *errand = &intake->errand;

	if (!message)
		return false;
	errand_begin(errand, message, inbox_find_newer(&intake->inbox, message->topic),
		     intake->options, ++intake->last_serial);
	if (message->kind == ROUTE_SET) {
		intake->has_seen_values = true;
		errand_choose_set(errand, &intake->roster);
	} else if (message->kind != ROUTE_NONE && message->kind <= ROUTE_CONTROL &&
		   command_counts(intake, &errand->route, message)) {
		errand->step = ERRAND_COMMAND;
	}
	return true;
}

static size_t unsent_bytes(const struct intake *intake)
{
	return link_wire(intake->link) ? wire_unsent_bytes(link_wire(intake->link)) : 0;
}

/* Moves on by one message or one follower. Returns false if there is nothing to do. */
static bool decide(struct intake *intake)
{
	if (roster_update(&intake->roster, service_scene(intake->service)) != 0 &&
	    intake->has_seen_values && !evtimer_pending(intake->recall, NULL))
		evtimer_add(intake->recall, &(struct timeval){ .tv_usec = RECALL_DELAY_US });
	if (intake->errand.message) {
		if (!errand_choose_follower(&intake->errand, &intake->roster))
			errand_end(&intake->errand);
		return true;
	}
	if (unsent_bytes(intake) > (size_t)LIMIT_UNREAD_BYTES)
		return false;
	if (begin_errand(intake))
		return true;
	/* Only now, lest what is left of the last connection pass for newer than the replays. */
	if (intake->must_join)
		join(intake);
	return false;
}

static bool on_step(void *context)
{
	struct intake *intake = context;
	struct errand *errand = &intake->errand;
	struct request request = { 0 };
	struct problem problem;

	if (errand->step == ERRAND_UNDECIDED)
		return decide(intake);
	if (!session_reserve(intake->session, errand->payload.size))
		return false;
	if (errand_request(errand, &request, &problem) < 0)
		session_refuse(intake->session, &request, &problem);
	else
		session_submit(intake->session, &request);
	return true;
}

/* The failure stays text, as parsing it again would round its id. */
static char *failure_on_topic(const struct request *request, const struct problem *problem,
			      const char *topic)
{
	char *failure = reply_failure(request, problem), *line = NULL;
	char *quoted = json_line(cJSON_CreateStringReference(topic), true);

	if (failure && quoted &&
	    asprintf(&line, "%.*s,\"topic\":%s}", (int)strlen(failure) - 1, failure, quoted) < 0)
		line = NULL;
	free(quoted);
	free(failure);
	return line;
}

static void on_done(void *context, const struct request *request, const struct reply *reply,
		    const struct problem *problem)
{
	struct intake *intake = context;
	struct errand *errand = &intake->errand;
	char *line = NULL;

	if (problem && (errand->step == ERRAND_COMMAND || errand->step == ERRAND_SET))
		line = failure_on_topic(request, problem, errand->message->topic);
	else if (errand->step == ERRAND_COMMAND && errand->route.kind == ROUTE_REQUEST &&
		 !request->quiet)
		line = reply_success(reply, request);
	link_publish_text(intake->link, "reply", line, false);
	free(line);
	errand->step = problem && errand->step == ERRAND_FOLLOW ? ERRAND_BLANK : ERRAND_UNDECIDED;
}

static void count_memory(struct intake *intake)
{
	account_set(&intake->account, intake->inbox.bytes + unsent_bytes(intake) +
					      session_held_bytes(intake->session));
}

static void on_pause(void *context)
{
	struct intake *intake = context;

	count_memory(intake);
	if (link_wire(intake->link) && !inbox_is_full(&intake->inbox))
		wire_resume(link_wire(intake->link));
}

/* The next connection brings back whatever is retained. */
static void on_drop(void *context, const struct problem *problem)
{
	struct intake *intake = context;

	payload_release(&intake->errand.newer);
	inbox_clear(&intake->inbox);
	if (link_wire(intake->link))
		wire_abort(link_wire(intake->link), problem->message);
	account_set(&intake->account, 0);
}

struct intake *intake_new(const struct front_context *context, struct link *link)
{
	static const struct session_ops ops = { on_step, on_done, .pause = on_pause };
	struct intake *intake = malloc(sizeof(*intake));

	if (!intake)
		return NULL;
	*intake = (struct intake){
		.service = context->service,
		.options = context->options,
		.link = link,
		.session = session_new(context->service, &ops, intake, false),
		.recall = evtimer_new(context->base, on_recall, intake),
		.roster = { .link = link, .options = context->options },
	};
	inbox_init(&intake->inbox);
	account_open(&intake->account, context->budget, on_drop, intake);
	if (!intake->session || !intake->recall) {
		intake_free(intake);
		return NULL;
	}
	intake_wake(intake);
	return intake;
}

void intake_free(struct intake *intake)
{
	if (!intake)
		return;
	session_free(intake->session);
	account_close(&intake->account);
	if (intake->recall)
		event_free(intake->recall);
	errand_end(&intake->errand);
	inbox_clear(&intake->inbox);
	roster_release(&intake->roster);
	free(intake);
}

void intake_join(struct intake *intake)
{
	intake->must_join = true;
	if (!intake->errand.message && !intake->inbox.bytes)
		join(intake);
	intake_wake(intake);
}

bool intake_receive(struct intake *intake, const struct delivery *delivery, enum route_kind kind)
{
	if (inbox_add(&intake->inbox, delivery, kind) < 0)
		log_gated(&intake->losses, LOG_WARNING, "out of memory; lost a message on %s",
			  delivery->topic);
	count_memory(intake);
	intake_wake(intake);
	return !inbox_is_full(&intake->inbox);
}

void intake_wake(struct intake *intake)
{
	session_wake(intake->session);
}
