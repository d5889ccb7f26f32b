#include "daemon/front/mqtt/roster.h"

#include <stdlib.h>
#include <string.h>

#include "protocol/topic.h"

static const struct widget_args *args_at(const struct roster_screen *own, size_t place)
{
	return widget_args(own->screen->widgets[place]);
}

static bool follows(const struct roster_screen *own, size_t place, const char *topic)
{
	return own->members[place].follows && strcmp(args_at(own, place)->topic, topic) == 0;
}

/* NULL if the topic needs no subscription of its own; a second would double its messages. */
static struct wire *wire_for(const struct roster *roster, const char *topic)
{
	return route_of(roster->options, topic).kind == ROUTE_NONE ? link_wire(roster->link) : NULL;
}

/* No widget can change the status, and without its own the display would show itself offline. */
static void subscribe(const struct roster *roster, const char *topic)
{
	bool is_status = strcmp(topic, route_own(roster->options, "status").text) == 0;

	if (wire_for(roster, topic))
		wire_subscribe(wire_for(roster, topic), topic,
			       is_status ? SUBSCRIBE_WITH_OWN : SUBSCRIBE_PLAIN);
}

/* Even if others follow the topic already: that is how a newcomer gets what is retained. */
static void subscribe_newcomers(struct roster *roster, struct roster_screen *own)
{
	for (size_t i = 0; i < own->screen->widget_count; i++) {
		const char *topic = args_at(own, i)->topic;

		if (!own->members[i].follows || own->members[i].is_subscribed)
			continue;
		subscribe(roster, topic);
		for (size_t j = i; j < own->screen->widget_count; j++)
			own->members[j].is_subscribed |= follows(own, j, topic);
	}
}

static bool is_followed(const struct roster *roster, const char *topic)
{
	for (size_t i = 0; i < roster->count; i++)
		for (size_t j = 0; j < roster->screens[i].screen->widget_count; j++)
			if (follows(&roster->screens[i], j, topic))
				return true;
	return false;
}

static void release_screen(struct roster_screen *own)
{
	screen_unref(own->screen);
	free(own->members);
}

/* The screen is no longer in the roster. Members that went on to its successor follow nothing. */
static void retire(struct roster *roster, struct roster_screen *old)
{
	for (size_t i = 0; i < old->screen->widget_count; i++) {
		const char *topic = args_at(old, i)->topic;

		if (old->members[i].follows && wire_for(roster, topic) &&
		    !is_followed(roster, topic))
			wire_unsubscribe(wire_for(roster, topic), topic);
	}
	release_screen(old);
}

/* Returns the place that the widget had before, or -ENOENT. */
static int find_before(const struct roster_screen *old, const struct screen *screen, size_t place)
{
	const struct widget_args *args = widget_args(screen->widgets[place]);
	int before = -ENOENT;

	if (place < old->screen->widget_count &&
	    (old->screen->widgets[place] == screen->widgets[place] ||
	     (!args->name && !args_at(old, place)->name)))
		before = (int)place;
	else if (args->name)
		before = screen_find_widget(old->screen, args->name);
	if (before < 0 || args_at(old, before)->type.value != args->type.value)
		return -ENOENT;
	/* One batch may remove a widget and make another like it. */
	if (widget_was_set(old->screen->widgets[before]) && !widget_was_set(screen->widgets[place]))
		return -ENOENT;
	return before;
}

/* old is all zeroes for a new screen. Returns as roster_update() does. */
static bool enrol(const struct roster *roster, struct roster_screen *own, struct roster_screen *old)
{
	const struct strings readable = { roster->options->readable.at,
					  roster->options->readable.count };
	bool has_newcomer = false;

	for (size_t i = 0; i < own->screen->widget_count; i++) {
		const struct widget_args *args = args_at(own, i);
		int before = old->screen ? find_before(old, own->screen, i) : -ENOENT;

		if (before >= 0 && topic_is_same_source(args, args_at(old, before))) {
			own->members[i] = old->members[before];
			old->members[before].follows = false;
			continue;
		}
		has_newcomer |= before < 0 && args->name;
		if (before >= 0)
			own->members[i].set = old->members[before].set;
		own->members[i].follows =
			topic_is_given(args) && topic_is_among(&readable, args->topic);
		has_newcomer |= own->members[i].follows &&
				route_of(roster->options, args->topic).kind == ROUTE_SET;
	}
	return has_newcomer;
}

static struct roster_screen *find_screen(struct roster *roster, const struct screen *screen)
{
	for (size_t i = 0; i < roster->count; i++)
		if (roster->screens[i].screen->serial == screen->serial)
			return &roster->screens[i];
	return NULL;
}

static void retire_removed(struct roster *roster, const struct scene *scene)
{
	for (size_t i = roster->count; i-- > 0;) {
		struct roster_screen old = roster->screens[i];
		bool stays = false;

		for (size_t j = 0; j < scene->screen_count; j++)
			stays |= scene->screens[j]->serial == old.screen->serial;
		if (stays)
			continue;
		roster->screens[i] = roster->screens[--roster->count];
		retire(roster, &old);
	}
}

static int update_screen(struct roster *roster, struct screen *screen)
{
	struct roster_screen *own = find_screen(roster, screen), old = { 0 };
	struct member *members;
	bool has_newcomer;

	if (own && own->screen == screen)
		return 0;
	members = calloc(screen->widget_count + 1, sizeof(*members));
	if (!members)
		return -ENOMEM;
	if (own)
		old = *own;
	else
		own = &roster->screens[roster->count++];
	*own = (struct roster_screen){ screen_ref(screen), members, old.offered };
	has_newcomer = enrol(roster, own, &old);
	if (old.screen)
		retire(roster, &old);
	subscribe_newcomers(roster, own);
	return has_newcomer;
}

int roster_update(struct roster *roster, const struct scene *scene)
{
	int has_newcomer = 0;

	retire_removed(roster, scene);
	for (size_t i = 0; i < scene->screen_count; i++) {
		int result = update_screen(roster, scene->screens[i]);

		if (result < 0)
			return result;
		has_newcomer |= result;
	}
	return has_newcomer;
}

void roster_rejoin(struct roster *roster)
{
	for (struct roster_screen *own = roster->screens; own < roster->screens + roster->count;
	     own++) {
		for (size_t i = 0; i < own->screen->widget_count; i++) {
			struct member *member = &own->members[i];

			member->set.is_settled = member->followed.is_settled =
				member->is_subscribed = false;
		}
		subscribe_newcomers(roster, own);
	}
}

void roster_release(struct roster *roster)
{
	while (roster->count)
		release_screen(&roster->screens[--roster->count]);
}

bool roster_find(struct roster *roster, const char *screen, const char *widget,
		 struct roster_entry *entry)
{
	for (struct roster_screen *own = roster->screens; own < roster->screens + roster->count;
	     own++) {
		int place = strcmp(own->screen->name, screen) == 0
				    ? screen_find_widget(own->screen, widget)
				    : -ENOENT;

		if (place >= 0) {
			*entry = (struct roster_entry){ own->screen, place, &own->members[place] };
			return true;
		}
	}
	return false;
}

bool roster_next_follower(struct roster *roster, const char *topic, uint64_t serial,
			  struct roster_entry *entry)
{
	for (struct roster_screen *own = roster->screens; own < roster->screens + roster->count;
	     own++) {
		for (size_t i = 0; own->offered != serial && i < own->screen->widget_count; i++) {
			if (own->members[i].offered == serial || !follows(own, i, topic))
				continue;
			own->members[i].offered = serial;
			*entry = (struct roster_entry){ own->screen, i, &own->members[i] };
			return true;
		}
		own->offered = serial;
	}
	return false;
}
