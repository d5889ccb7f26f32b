/* One connection to one address of the broker: libmosquitto, driven by the event loop. */
#pragma once

#include <event2/event.h>

#include "daemon/front/mqtt/credentials.h"

/* Twice the limit of a payload, so that one somewhat over it gets an error. */
#define WIRE_PACKET_MAX_BYTES (2 * 1024 * 1024)

struct delivery {
	const char *topic;
	const void *payload; /* If there are any bytes, a NUL follows them. */
	size_t size;
	bool is_retained;
};

enum subscription {
	SUBSCRIBE_PLAIN, /* What the display publishes does not come back, so nothing can loop. */
	SUBSCRIBE_AS_PUBLISHED, /* The same, but is_retained is not only for replays. */
	SUBSCRIBE_WITH_OWN,
};

/* They are called from the event loop, and never from within a call on the wire. */
struct wire_ops {
	void (*accepted)(void *context);
	/* It returns false if it has had enough, until wire_resume(). */
	bool (*received)(void *context, const struct delivery *delivery);
	void (*drained)(void *context); /* All that had to wait has been sent. */
	/* Only this may free the wire. With was_reached, no other address would do better. */
	void (*failed)(void *context, const struct reason *reason, bool was_reached);
};

struct wire_config {
	struct event_base *base;
	const struct mqtt_options *options;
	const struct credentials *credentials; /* They need last only for wire_new(). */
	const struct address *address;
	const char *will_topic, *will;
	const struct wire_ops *ops;
	void *context;
};

/* Starts to connect. No other wire may be using the credentials. NULL if out of memory. */
struct wire *wire_new(const struct wire_config *config);

/* With is_leaving it says goodbye, if that takes no wait, and no will follows. Harmless on NULL. */
void wire_free(struct wire *wire, bool is_leaving);

/* The rest are for a wire that has been accepted. What goes wrong in them comes to failed(). */
void wire_publish(struct wire *wire, const char *topic, const void *payload, size_t size,
		  bool retain);

void wire_subscribe(struct wire *wire, const char *filter, enum subscription how);
void wire_unsubscribe(struct wire *wire, const char *filter);

void wire_resume(struct wire *wire);
void wire_abort(struct wire *wire, const char *why);

/* No less than what waits to be sent. */
size_t wire_unsent_bytes(const struct wire *wire);
