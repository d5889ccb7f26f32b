#include "daemon/scene/notifications.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#define LEAST_DURATION_MS 5000

struct notification *notification_new(const struct notify_args *args, struct icon icon,
				      struct size glass, struct fonts *fonts)
{
	size_t size = strlen(args->text) + 1;
	struct notification *new = calloc(1, sizeof(*new) + size);

	if (!new)
		return NULL;
	new->refs = 1;
	snprintf(new->name, sizeof(new->name), "%s", args->name ? args->name : "");
	new->priority = args->priority;
	new->holds = args->hold;
	new->beeps = args->beep;
	memcpy(new->text, args->text, size);
	new->box = message_box_plan(glass, fonts, new->text, icon);
	if (args->seconds.given)
		new->duration_ms = llround(args->seconds.value * 1000);
	else
		new->duration_ms =
			MAX(new->box.pages *message_box_reading_ms(&new->box), LEAST_DURATION_MS);
	return new;
}

static void notification_unref(struct notification *notification)
{
	if (--notification->refs == 0)
		free(notification);
}

void notifications_copy(struct notifications *copy, const struct notifications *notifications)
{
	*copy = *notifications;
	for (size_t i = 0; i < copy->count; i++)
		copy->queue[i].notification->refs++;
}

void notifications_release(struct notifications *notifications)
{
	while (notifications->count)
		notification_unref(notifications->queue[--notifications->count].notification);
}

static int64_t end_of(const struct queued_notification *queued)
{
	if (queued->notification->holds || queued->from_ms == NEVER)
		return NEVER;
	return queued->from_ms + queued->notification->duration_ms - queued->shown_ms;
}

static void remove_at(struct notifications *notifications, size_t index)
{
	notification_unref(notifications->queue[index].notification);
	notifications->count--;
	for (; index < notifications->count; index++)
		notifications->queue[index] = notifications->queue[index + 1];
}

int64_t notifications_drop_ended(struct notifications *notifications, int64_t now_ms)
{
	while (notifications->count && end_of(notifications->queue) <= now_ms)
		remove_at(notifications, 0);
	return notifications->count ? end_of(notifications->queue) : NEVER;
}

/* A change to the queue starts with this, and ends with schedule(). */
static void catch_up(struct notifications *notifications, int64_t now_ms)
{
	struct queued_notification *first = notifications->queue;

	notifications_drop_ended(notifications, now_ms);
	if (!notifications->count)
		return;
	first->shown_ms += now_ms - first->from_ms;
	first->from_ms = now_ms;
}

/* One that holds gives way to its equals. */
static bool outranks(const struct notification *a, const struct notification *b)
{
	return a->priority != b->priority ? a->priority > b->priority : b->holds && !a->holds;
}

/* Sorts them, leaving those of one rank in their order, and gives each its time. */
static void schedule(struct notifications *notifications, int64_t now_ms)
{
	struct queued_notification *queue = notifications->queue;

	for (size_t i = 1; i < notifications->count; i++) {
		struct queued_notification moved = queue[i];
		size_t place = i;

		for (; place > 0 && outranks(moved.notification, queue[place - 1].notification);
		     place--)
			queue[place] = queue[place - 1];
		queue[place] = moved;
	}
	for (size_t i = 0; i < notifications->count; i++)
		queue[i].from_ms = i ? end_of(&queue[i - 1]) : now_ms;
}

/* Returns the count if there is none of that name. */
static size_t index_of(const struct notifications *notifications, const char *name)
{
	for (size_t i = 0; name[0] && i < notifications->count; i++)
		if (strcmp(notifications->queue[i].notification->name, name) == 0)
			return i;
	return notifications->count;
}

static void replace(struct queued_notification *queued, struct notification *new)
{
	struct notification *old = queued->notification;

	/* An alarm that is sent again and again must still reach its last page. */
	if (!old->holds || !new->holds || strcmp(old->text, new->text) != 0)
		queued->shown_ms = 0;
	queued->notification = new;
	queued->has_beeped = false;
	notification_unref(old);
}

/* Drops the newest of the lowest priority, if that is below the given one. */
static bool make_room(struct notifications *notifications, int priority)
{
	const struct queued_notification *queue = notifications->queue;
	size_t last = notifications->count - 1, newest = last;
	int lowest = queue[last].notification->priority;

	if (lowest >= priority)
		return false;
	for (size_t i = 0; i < last; i++)
		if (queue[i].notification->priority == lowest &&
		    queue[i].serial > queue[newest].serial)
			newest = i;
	remove_at(notifications, newest);
	return true;
}

/* Among those that hold the newest shows, as the others would never end for it. */
static void insert(struct notifications *notifications, struct notification *new)
{
	size_t place = notifications->count++;

	for (; new->holds &&place > 0; place--)
		notifications->queue[place] = notifications->queue[place - 1];
	notifications->queue[place] =
		(struct queued_notification){ new, .serial = ++notifications->last_serial };
}

int notifications_add(struct notifications *notifications, struct notification *notification,
		      int64_t now_ms)
{
	size_t index;

	catch_up(notifications, now_ms);
	index = index_of(notifications, notification->name);
	if (index < notifications->count) {
		replace(&notifications->queue[index], notification);
	} else if (notifications->count < LIMIT_NOTIFICATIONS ||
		   make_room(notifications, notification->priority)) {
		insert(notifications, notification);
	} else {
		notification_unref(notification);
		return -ENOSPC;
	}
	schedule(notifications, now_ms);
	return 0;
}

void notifications_dismiss(struct notifications *notifications, const char *name, int64_t now_ms)
{
	size_t index;

	catch_up(notifications, now_ms);
	index = name ? index_of(notifications, name) : 0;
	if (index < notifications->count)
		remove_at(notifications, index);
	schedule(notifications, now_ms);
}

void notifications_turn_page(struct notifications *notifications, int step, int64_t now_ms)
{
	struct queued_notification *first = notifications->queue;
	int64_t duration_ms, pages, page;

	catch_up(notifications, now_ms);
	if (!notifications->count)
		return;
	duration_ms = first->notification->duration_ms;
	pages = first->notification->box.pages;
	page = first->shown_ms % duration_ms * pages / duration_ms + step;
	if (first->notification->holds)
		page = (page + pages) % pages;
	first->shown_ms = howmany(MIN(MAX(page, 0), pages - 1) * duration_ms, pages);
	schedule(notifications, now_ms);
}

bool notifications_take_beep(struct notifications *notifications)
{
	struct queued_notification *first = notifications->queue;

	if (!notifications->count || !first->notification->beeps || first->has_beeped)
		return false;
	first->has_beeped = true;
	return true;
}

const struct queued_notification *notifications_current(const struct notifications *notifications,
							int64_t now_ms)
{
	for (size_t i = 0; i < notifications->count; i++)
		if (end_of(&notifications->queue[i]) > now_ms)
			return &notifications->queue[i];
	return NULL;
}

bool notifications_are_same(const struct notifications *a, const struct notifications *b)
{
	if (a->count != b->count)
		return false;
	for (size_t i = 0; i < a->count; i++)
		if (a->queue[i].notification != b->queue[i].notification)
			return false;
	return true;
}

bool notifications_look_the_same(const struct notifications *a, const struct notifications *b,
				 int64_t now_ms)
{
	const struct queued_notification *x = notifications_current(a, now_ms);
	const struct queued_notification *y = notifications_current(b, now_ms);

	if (!x || !y)
		return x == y;
	return x->notification == y->notification &&
	       x->from_ms - x->shown_ms == y->from_ms - y->shown_ms;
}

int64_t notification_paint(const struct queued_notification *current, struct bitmap *bitmap,
			   int64_t now_ms)
{
	const struct notification *notification = current->notification;
	int64_t duration_ms = notification->duration_ms, pages = notification->box.pages;
	int64_t shown_ms = (current->shown_ms + MAX(now_ms - current->from_ms, 0)) % duration_ms;
	int page = (int)(shown_ms * pages / duration_ms);

	message_box_draw(&notification->box, bitmap, page);
	if (notification->holds && pages == 1)
		return NEVER;
	return now_ms - shown_ms + howmany((page + 1) * duration_ms, pages);
}
