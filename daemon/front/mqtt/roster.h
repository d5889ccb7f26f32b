/* The scene's widgets, with what each has received; and the subscriptions of those that follow. */
#pragma once

#include "daemon/front/mqtt/link.h"
#include "daemon/front/mqtt/retained.h"
#include "daemon/scene/scene.h"

struct member {
	struct receipt set, followed;
	bool follows; /* It has a topic, and is allowed to. */
	bool is_subscribed;
	uint64_t offered; /* The last message that it was found for. */
};

/* Set the first two members, and zero the rest. */
struct roster {
	struct link *link;
	const struct mqtt_options *options;
	size_t count;
	struct roster_screen {
		struct screen *screen;
		struct member *members; /* One for each of its widgets. */
		uint64_t offered;	/* The last message for which all have been found. */
	} screens[LIMIT_SCREENS];
};

/* Valid until the next roster_update(). */
struct roster_entry {
	const struct screen *screen;
	size_t place;
	struct member *member;
};

void roster_release(struct roster *roster);

/* Catches up with the scene. Returns 1 if a widget needs a replay of set/, else 0, or -ENOMEM. */
int roster_update(struct roster *roster, const struct scene *scene);

/* For a new connection: every widget awaits a replay again, and every topic is subscribed to. */
void roster_rejoin(struct roster *roster);

bool roster_find(struct roster *roster, const char *screen, const char *widget,
		 struct roster_entry *entry);

/* Finds each follower once for a message, whose serial is above 0, and then returns false. */
bool roster_next_follower(struct roster *roster, const char *topic, uint64_t serial,
			  struct roster_entry *entry);
