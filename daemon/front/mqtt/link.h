/* Keeps a connection to the broker: it looks the host up, tries each address, and backs off. */
#pragma once

#include "daemon/front/mqtt/wire.h"

/* As those of a wire. joined() comes with each new connection, which has yet to say "online". */
struct link_ops {
	void (*joined)(void *context);
	bool (*received)(void *context, const struct delivery *delivery);
	void (*drained)(void *context);
};

struct link;

/* The options must outlive the link. Returns 0 or a negative errno. */
int link_open(struct link **result, struct event_base *base, const struct mqtt_options *options,
	      const struct link_ops *ops, void *context, struct reason *reason);

/* It waits for nothing. Harmless on NULL. */
void link_close(struct link *link);

/* Reads the credentials again, for the next connection. On failure the old ones stay. */
int link_reload(struct link *link, struct reason *reason);

/* "ok", or the fault. The text changes in place, and lasts as long as the link. */
const char *link_health(const struct link *link);

/* NULL unless the broker has accepted it. Valid until the event loop runs again. */
struct wire *link_wire(const struct link *link);

/* Publishes under the display's own name, if there is a connection. A NULL payload is left out. */
void link_publish(struct link *link, const char *subtopic, const void *payload, size_t size,
		  bool retain);
void link_publish_text(struct link *link, const char *subtopic, const char *text, bool retain);
