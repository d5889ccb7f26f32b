/*
 * Which retained messages count. The broker is their only store: whatever a widget or a screen has
 * missed comes again when its topic is subscribed to again.
 */
#pragma once

#include "daemon/front/mqtt/inbox.h"
#include "daemon/scene/widgets/widget.h"

/* What a widget has had from one kind of topic. A new widget's is all zeroes. */
struct receipt {
	bool has_payload;
	uint32_t crc; /* Of the last. */
	/* Since it was last heard of, it has had a replay of this rank; a live message is as 0. */
	bool is_settled;
	int rank;
};

/* Notes the message. Returns whether the widget should take it. */
bool retained_admit_value(struct receipt *receipt, const struct message *message, int rank);

/* After a restart no payload is known, but a history that was saved ends with its value. */
bool retained_ends_history(const struct widget *widget, const struct value *value);

/* For each screen, the names under which a layout is retained. It starts as all zeroes. */
struct retained_layouts {
	struct retained_layout {
		char screen[LIMIT_NAME_BYTES + 2];
		uint32_t ranks; /* A bit for each; none if the place is free. */
	} screens[LIMIT_SCREENS];
};

enum layout_verdict {
	LAYOUT_IS_BEATEN,
	LAYOUT_COUNTS,
	LAYOUT_UNCOVERS, /* It counts, and withdraws a layout that had beaten another. */
};

enum layout_verdict retained_admit_layout(struct retained_layouts *layouts,
					  const struct route *route, const struct message *message);
