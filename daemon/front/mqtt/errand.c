#include "daemon/front/mqtt/errand.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/front/mqtt/commands.h"

void errand_begin(struct errand *errand, struct message *message, const struct message *newer,
		  const struct mqtt_options *options, uint64_t serial)
{
	*errand = (struct errand){ message, serial, route_of(options, message->topic),
				   .payload = { .bytes = message->bytes, .size = message->size } };
	if (newer)
		errand->newer = (struct payload){ .bytes = newer->bytes, .size = newer->size };
}

void errand_end(struct errand *errand)
{
	widget_unref(errand->widget);
	payload_release(&errand->payload);
	payload_release(&errand->newer);
	free(errand->message);
	*errand = (struct errand){ 0 };
}

static bool is_oversized(const struct errand *errand)
{
	return errand->message->size > (size_t)LIMIT_MESSAGE_BYTES;
}

static bool is_superseded(struct errand *errand, const struct widget *widget, const char *pointer)
{
	enum widget_type type = widget_args(widget)->type.value;

	return errand->newer.bytes && type != WIDGET_GRAPH && type != WIDGET_LOG &&
	       (!pointer || payload_find(&errand->newer, pointer));
}

/* Returns whether the widget is to get a value from the message. */
static bool aim(struct errand *errand, const struct roster_entry *entry, struct receipt *receipt,
		const char *pointer)
{
	struct widget *widget = entry->screen->widgets[entry->place];

	if (pointer && !*pointer)
		pointer = NULL;
	errand->part = NULL;
	errand->is_first_replay = errand->message->is_retained && !receipt->has_payload;
	if (is_oversized(errand)) {
		*receipt = (struct receipt){ .is_settled = true };
	} else {
		if (is_superseded(errand, widget, pointer))
			return false;
		errand->part = pointer ? payload_find(&errand->payload, pointer) : NULL;
		if ((pointer && !errand->part) ||
		    !retained_admit_value(receipt, errand->message, errand->route.rank))
			return false;
	}
	widget_unref(errand->widget);
	errand->widget = widget_ref(widget);
	errand->place = entry->place;
	memcpy(errand->screen, entry->screen->name, sizeof(errand->screen));
	return true;
}

void errand_choose_set(struct errand *errand, struct roster *roster)
{
	const struct route *route = &errand->route;
	struct roster_entry entry;
	bool counts;

	/* With no such widget it is an error, but a replay may be for one that is yet to come. */
	if (roster_find(roster, route->names[0], route->names[1], &entry))
		counts = aim(errand, &entry, &entry.member->set, NULL);
	else
		counts = !errand->message->is_retained && errand->message->size > 0;
	if (counts)
		errand->step = ERRAND_SET;
}

bool errand_choose_follower(struct errand *errand, struct roster *roster)
{
	struct roster_entry entry;

	if (!roster_next_follower(roster, errand->message->topic, errand->serial, &entry))
		return false;
	if (aim(errand, &entry, &entry.member->followed,
		widget_args(entry.screen->widgets[entry.place])->pointer))
		errand->step = is_oversized(errand) ? ERRAND_BLANK : ERRAND_FOLLOW;
	return true;
}

int errand_request(struct errand *errand, struct request *request, struct problem *problem)
{
	struct value_source source = { &errand->payload, errand->part,
				       .unquotes = errand->step == ERRAND_FOLLOW };
	struct named_value *value;
	struct command *command;
	int err;

	if (errand->step == ERRAND_COMMAND)
		return commands_decode(&errand->route, &errand->payload, request, problem);
	value = pool_array(&request->pool, 1, sizeof(*value));
	command = pool_array(&request->pool, 1, sizeof(*command));
	if (!value || !command)
		return problem_no_memory(problem);
	*command = (struct command){ COMMAND_SET, errand->screen, .set.values = { value, 1 } };
	request->commands = command;
	request->count = 1;

	if (errand->step == ERRAND_SET) {
		command->screen_name = errand->route.names[0];
		value->name = errand->route.names[1];
		if (commands_check(&errand->route, errand->payload.size, problem) < 0)
			return -EINVAL;
	} else {
		value->follower = widget_args(errand->widget);
		value->place = errand->place;
	}
	if (errand->step == ERRAND_BLANK) {
		value->value.is_null = true;
		return 0;
	}
	source.type = errand->widget ? widget_args(errand->widget)->type.value : WIDGET_IMAGE;
	err = payload_value(&source, value, request, problem);
	if (err == 0 && errand->is_first_replay &&
	    retained_ends_history(errand->widget, &value->value))
		command->set.values.count = 0;
	return err;
}
