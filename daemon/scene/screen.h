/* One page of content: a canvas, widgets over it, and a text grid. Scenes share screens. */
#pragma once

#include "daemon/scene/grid.h"
#include "daemon/scene/layout/tree.h"
#include "daemon/scene/widgets/widget.h"
#include "protocol/limit.h"

#define SCREEN_MAIN "main"
#define NO_OWNER 0

struct screen {
	unsigned int refs; /* Only a screen with one reference may be changed. */
	uint64_t serial;   /* Tells it from an earlier screen of the same name. */
	char name[LIMIT_NAME_BYTES + 1];

	int priority;
	int64_t duration_ms;
	int64_t ttl_ms; /* 0 if it stays. */
	enum expiry expiry;
	bool hidden;	/* Until it is next opened. */
	uint64_t owner; /* The session that a transient screen ends with. */
	bool backlight, takes_keys;

	/* screen_seal() brings the other two up to date after an edit. */
	bool edited, empty;
	int64_t changed_ms;

	int pages; /* More than 1 only if its layout needs them. */
	struct bitmap canvas;
	struct grid grid;
	struct layout *layout; /* Of its first widgets, or NULL. */
	size_t widget_bytes, widget_count;
	struct widget *widgets[LIMIT_SCREEN_WIDGETS]; /* In the order of painting. */
};

/* An empty main screen, and a copy of any. Release with screen_unref(). NULL if out of memory. */
struct screen *screen_new(const struct module *module);
struct screen *screen_copy(const struct screen *screen);

struct screen *screen_ref(struct screen *screen);
void screen_unref(struct screen *screen);

void screen_seal(struct screen *screen, int64_t now_ms);

/* When its ttl runs out, or NEVER. */
int64_t screen_expiry(const struct screen *screen);

/* Returns the widget's index, or -ENOENT. */
int screen_find_widget(const struct screen *screen, const char *name);

/* Takes over the widget. It replaces the one at the index, which may be one past the last. */
void screen_put_widget(struct screen *screen, size_t index, struct widget *widget);
void screen_remove_widget(struct screen *screen, size_t index);
