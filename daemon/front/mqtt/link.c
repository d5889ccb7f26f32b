#include "daemon/front/mqtt/link.h"

#include <errno.h>
#include <mosquitto.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "common/log.h"
#include "common/monotonic.h"
#include "daemon/front/mqtt/route.h"
#include "daemon/net/lookup.h"

#define FIRST_PAUSE_US 500000
#define LONGEST_PAUSE_US 14000000 /* Looking up a name starts with a second's pause of its own. */
#define STEADY_US 5000000	  /* A connection that ends sooner is one more failure. */

struct link {
	struct event_base *base;
	const struct mqtt_options *options;
	const struct link_ops *ops;
	void *context;
	struct credentials credentials;

	struct event *retry;
	int64_t pause_us;
	struct lookup_loop *lookup;
	struct lookup_result found;
	int tried; /* Of its addresses. */
	struct wire *wire;
	int64_t joined_us; /* 0 unless the wire has been accepted. */

	struct reason health, logged_fault;
	bool has_logged_success;
};

static void back_off(struct link *link, const char *why)
{
	const struct host_port *broker = &link->options->broker;
	/* Displays that lost their broker together do not all come back in the same instant. */
	struct timeval pause =
		timeval_of_us(link->pause_us - monotonic_us() * 7919 % (link->pause_us / 2));

	reason_set(&link->health, 0, "the broker at %s port %d: %s", broker->host, broker->port,
		   why);
	if (strcmp(link->health.text, link->logged_fault.text) != 0) {
		log_warning("MQTT: %s (glcdd keeps trying)", link->health.text);
		link->logged_fault = link->health;
		link->has_logged_success = false;
	}
	evtimer_add(link->retry, &pause);
	link->pause_us = MIN(link->pause_us * 2, LONGEST_PAUSE_US);
}

static void on_accepted(void *context)
{
	struct link *link = context;

	link->joined_us = monotonic_us();
	reason_set(&link->health, 0, "ok");
	if (!link->has_logged_success)
		log_info("MQTT: connected to %s as %s", link->options->broker.host,
			 route_own(link->options, "").text);
	link->has_logged_success = true;
	link->ops->joined(link->context);
}

static bool on_received(void *context, const struct delivery *delivery)
{
	struct link *link = context;

	return link->ops->received(link->context, delivery);
}

static void on_drained(void *context)
{
	struct link *link = context;

	link->ops->drained(link->context);
}

static void try_next_address(struct link *link);

static void on_failed(void *context, const struct reason *reason, bool was_reached)
{
	struct link *link = context;

	if (link->joined_us && monotonic_us() - link->joined_us >= STEADY_US) {
		link->pause_us = FIRST_PAUSE_US;
		link->logged_fault.text[0] = '\0';
	}
	wire_free(link->wire, false);
	link->wire = NULL;
	link->joined_us = 0;
	if (!was_reached && link->tried < link->found.count)
		try_next_address(link);
	else
		back_off(link, reason->text);
	on_drained(link);
}

static void try_next_address(struct link *link)
{
	static const struct wire_ops ops = { on_accepted, on_received, on_drained, on_failed };
	const struct topic_name status = route_own(link->options, "status");

	link->wire = wire_new(&(struct wire_config){ link->base, link->options, &link->credentials,
						     &link->found.addresses[link->tried++],
						     status.text, "offline", &ops, link });
	if (!link->wire)
		back_off(link, "out of memory or file descriptors");
}

static bool on_found(void *context, struct lookup_result *result)
{
	struct link *link = context;

	link->found = *result;
	link->tried = 0;
	if (result->count > 0)
		try_next_address(link);
	else
		back_off(link, result->reason.text);
	return true;
}

static void on_retry(evutil_socket_t fd, short what, void *context)
{
	struct link *link = context;
	const struct host_port *broker = &link->options->broker;
	struct lookup_result result;

	(void)fd, (void)what;
	if (!address_is_name(broker)) {
		lookup_wait(broker, 0, &result);
		on_found(link, &result);
		return;
	}
	lookup_loop_free(link->lookup);
	link->lookup = lookup_loop_new(link->base, broker, on_found, link);
	if (!link->lookup)
		back_off(link, "out of memory");
}

int link_open(struct link **result, struct event_base *base, const struct mqtt_options *options,
	      const struct link_ops *ops, void *context, struct reason *reason)
{
	struct link *link = malloc(sizeof(*link));
	int err;

	if (!link)
		return reason_set(reason, -ENOMEM, "out of memory");
	*link = (struct link){ base,
			       options,
			       ops,
			       context,
			       .retry = evtimer_new(base, on_retry, link),
			       .pause_us = FIRST_PAUSE_US,
			       .health = { "the broker has not answered yet" } };
	mosquitto_lib_init();
	err = link->retry ? credentials_load(&link->credentials, options, reason)
			  : reason_set(reason, -ENOMEM, "out of memory");
	if (err < 0) {
		link_close(link);
		return err;
	}
	event_active(link->retry, EV_TIMEOUT, 0);
	*result = link;
	return 0;
}

void link_close(struct link *link)
{
	if (!link)
		return;
	link_publish_text(link, "status", "offline", true);
	wire_free(link->wire, link_wire(link));
	lookup_loop_free(link->lookup);
	if (link->retry)
		event_free(link->retry);
	credentials_release(&link->credentials);
	mosquitto_lib_cleanup();
	free(link);
}

int link_reload(struct link *link, struct reason *reason)
{
	struct credentials fresh;
	int err = credentials_load(&fresh, link->options, reason);

	if (err < 0)
		return err;
	credentials_release(&link->credentials);
	link->credentials = fresh;
	link->pause_us = FIRST_PAUSE_US;
	if (evtimer_pending(link->retry, NULL))
		evtimer_add(link->retry, &(struct timeval){ 0 });
	return 0;
}

const char *link_health(const struct link *link)
{
	return link->health.text;
}

struct wire *link_wire(const struct link *link)
{
	return link->joined_us ? link->wire : NULL;
}

void link_publish(struct link *link, const char *subtopic, const void *payload, size_t size,
		  bool retain)
{
	if (link_wire(link) && payload)
		wire_publish(link->wire, route_own(link->options, subtopic).text, payload, size,
			     retain);
}

void link_publish_text(struct link *link, const char *subtopic, const char *text, bool retain)
{
	link_publish(link, subtopic, text, text ? strlen(text) : 0, retain);
}
