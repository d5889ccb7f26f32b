/* Messages that cover the glass, one after another. A queue starts as all zeroes. */
#pragma once

#include "daemon/draw/message_box.h"
#include "daemon/scene/moment.h"
#include "protocol/limit.h"

/* Queues share it, so it does not change once it is in one. */
struct notification {
	unsigned int refs;
	char name[LIMIT_NAME_BYTES + 1]; /* Empty if it has none. */
	int priority;
	bool holds, beeps;
	int64_t duration_ms; /* Its pages share this. One that holds then starts again. */
	struct message_box box;
	char text[];
};

struct queued_notification {
	struct notification *notification;
	uint64_t serial;  /* Newer is higher. */
	int64_t shown_ms; /* How much of its duration it has had, */
	int64_t from_ms;  /* and when it gets the rest; NEVER behind one that holds. */
	bool has_beeped;
};

struct notifications {
	size_t count;
	uint64_t last_serial;
	struct queued_notification queue[LIMIT_NOTIFICATIONS]; /* In the order of showing. */
};

/* Copies the arguments, and finds no icon itself. Returns NULL if out of memory. */
struct notification *notification_new(const struct notify_args *args, struct icon icon,
				      struct size glass, struct fonts *fonts);

void notifications_copy(struct notifications *copy, const struct notifications *notifications);
void notifications_release(struct notifications *notifications);

/* Takes over the notification in any case. Returns 0, or -ENOSPC if nothing gives way to it. */
int notifications_add(struct notifications *notifications, struct notification *notification,
		      int64_t now_ms);

/* Ends the one of that name, or with NULL the one that shows, if there is such a one. */
void notifications_dismiss(struct notifications *notifications, const char *name, int64_t now_ms);

/* Starts the next page of the one that shows, or with a step of -1 the one before. */
void notifications_turn_page(struct notifications *notifications, int step, int64_t now_ms);

/* Returns when the next one ends, or NEVER. */
int64_t notifications_drop_ended(struct notifications *notifications, int64_t now_ms);

/* Whether the first has a beep that is still to be heard, which it then no longer has. */
bool notifications_take_beep(struct notifications *notifications);

/* The one that is on show, or NULL. */
const struct queued_notification *notifications_current(const struct notifications *notifications,
							int64_t now_ms);

/* Whether two queues hold the very same notifications, in the same order. */
bool notifications_are_same(const struct notifications *a, const struct notifications *b);

/* Whether two queues show the same, now and until the next change to either. */
bool notifications_look_the_same(const struct notifications *a, const struct notifications *b,
				 int64_t now_ms);

/* Draws the one that is on show on a blank bitmap. Returns when its page ends, or NEVER. */
int64_t notification_paint(const struct queued_notification *current, struct bitmap *bitmap,
			   int64_t now_ms);
