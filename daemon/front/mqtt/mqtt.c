#include "daemon/front/mqtt/mqtt.h"

#include <stdlib.h>

#include "common/log.h"
#include "daemon/front/mqtt/intake.h"
#include "daemon/front/mqtt/states.h"

struct mqtt {
	struct service *service;
	const struct mqtt_options *options;
	struct link *link;
	struct intake *intake;
	struct states *states;
	struct observer observer;
};

static void on_joined(void *context)
{
	struct mqtt *mqtt = context;

	intake_join(mqtt->intake);
	states_join(mqtt->states);
}

static bool on_received(void *context, const struct delivery *delivery)
{
	struct mqtt *mqtt = context;
	enum route_kind kind = route_of(mqtt->options, delivery->topic).kind;

	if (kind == ROUTE_BIRTH || kind == ROUTE_CONFIG)
		states_receive(mqtt->states, delivery, kind);
	return intake_receive(mqtt->intake, delivery, kind);
}

static void on_drained(void *context)
{
	struct mqtt *mqtt = context;

	intake_wake(mqtt->intake);
}

static void on_notice(struct observer *observer, const struct notice *notice)
{
	struct mqtt *mqtt = observer->context;

	states_notice(mqtt->states, notice);
	if (notice->kind == NOTICE_SCREENS)
		intake_wake(mqtt->intake);
}

static int check(const void *options, struct reason *reason)
{
	struct credentials credentials;
	int err = credentials_load(&credentials, options, reason);

	credentials_release(&credentials);
	return err;
}

static void stop(void *state)
{
	struct mqtt *mqtt = state;

	service_unobserve(mqtt->service, &mqtt->observer);
	service_set_mqtt_health(mqtt->service, NULL);
	states_free(mqtt->states);
	intake_free(mqtt->intake);
	link_close(mqtt->link);
	free(mqtt);
}

static int start(void **state, const struct front_context *context, struct reason *reason)
{
	static const struct link_ops ops = { on_joined, on_received, on_drained };
	struct mqtt *mqtt = malloc(sizeof(*mqtt));
	int err;

	if (!mqtt)
		return reason_set(reason, -ENOMEM, "out of memory");
	*mqtt = (struct mqtt){ context->service, context->options,
			       .observer = { .notice = on_notice, .context = mqtt } };
	*state = mqtt;
	err = link_open(&mqtt->link, context->base, mqtt->options, &ops, mqtt, reason);
	if (err < 0)
		return err;
	mqtt->intake = intake_new(context, mqtt->link);
	mqtt->states = states_new(context, mqtt->link);
	if (!mqtt->intake || !mqtt->states)
		return reason_set(reason, -ENOMEM, "out of memory");
	service_set_mqtt_health(mqtt->service, link_health(mqtt->link));
	service_observe(mqtt->service, &mqtt->observer);
	return 0;
}

static bool reload(void *state)
{
	struct mqtt *mqtt = state;
	struct reason reason;

	if (!mqtt->options->password_file && !mqtt->options->encrypted)
		return false;
	if (link_reload(mqtt->link, &reason) < 0)
		log_error("keeping the old MQTT credentials: %s", reason.text);
	else
		log_info("reloaded the MQTT credentials");
	return true;
}

const struct front_end mqtt_front_end = {
	.check = check, .start = start, .stop = stop, .reload = reload
};
