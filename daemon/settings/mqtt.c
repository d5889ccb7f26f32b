#include "daemon/settings/mqtt.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "daemon/settings/values.h"
#include "protocol/limit.h"
#include "protocol/topic.h"

#define PLAIN_PORT 1883
#define TLS_PORT 8883
#define TLS_PREFIX "tls:"
#define INSTANCES_FOLDER "/glcdd/" /* The unit of an instance has its state in glcdd/INSTANCE. */

static bool is_none(const struct assignment *assignment)
{
	return strcasecmp(assignment->value, "none") == 0;
}

static int out_of_memory(struct reason *reason)
{
	return reason_set(reason, -ENOMEM, "out of memory");
}

int value_mqtt_broker(const struct assignment *assignment, struct reason *reason)
{
	struct mqtt_options *mqtt = &assignment->settings->mqtt;
	const char *text = assignment->value, *colon;

	mqtt->label = is_none(assignment) ? NULL : assignment->origin.label;
	if (!mqtt->label)
		return 0;
	if (strchr(text, '@'))
		return reason_set(reason, -EINVAL,
				  "expected no @; log in with mqtt-user and mqtt-password-file");
	mqtt->encrypted = strncasecmp(text, TLS_PREFIX, strlen(TLS_PREFIX)) == 0;
	text += mqtt->encrypted ? strlen(TLS_PREFIX) : 0;
	colon = strrchr(text, ':');
	if (!colon || strchr(colon, ']'))
		text = settings_format(assignment->settings, "%s:%d", text,
				       mqtt->encrypted ? TLS_PORT : PLAIN_PORT);
	if (!text)
		return out_of_memory(reason);
	if (address_split(&mqtt->broker, text, reason) < 0)
		return reason_set(reason, -EINVAL,
				  "expected HOST, HOST:PORT or [V6]:PORT, with tls: before it for "
				  "TLS; or none");
	return 0;
}

static int take_word_or_none(const struct assignment *assignment, const char **word,
			     struct reason *reason)
{
	*word = NULL;
	return is_none(assignment) ? 0 : value_word(assignment, reason);
}

int value_mqtt_user(const struct assignment *assignment, struct reason *reason)
{
	return take_word_or_none(assignment, &assignment->settings->mqtt.user, reason);
}

int value_mqtt_discovery(const struct assignment *assignment, struct reason *reason)
{
	const char *prefix = assignment->value;

	if (!topic_is_name(prefix) || prefix[strlen(prefix) - 1] == '/')
		return reason_set(reason, -EINVAL,
				  "expected a topic with no wildcard and no final slash, or none");
	return take_word_or_none(assignment, &assignment->settings->mqtt.discovery, reason);
}

static int check_name(const char *name, struct reason *reason)
{
	if (topic_is_name(name) && !strchr(name, '/') && strlen(name) <= LIMIT_NAME_BYTES)
		return 0;
	return reason_set(reason, -EINVAL,
			  "expected a name of 1 to %d printable bytes, without /, + or #",
			  LIMIT_NAME_BYTES);
}

int value_mqtt_name(const struct assignment *assignment, struct reason *reason)
{
	return check_name(assignment->value, reason) < 0 ? -EINVAL : value_word(assignment, reason);
}

static int add_to_list(const struct assignment *assignment, struct mqtt_list *list, size_t most,
		       struct reason *reason)
{
	if (value_starts_list(assignment))
		list->count = 0;
	if (is_none(assignment))
		return 0;
	for (size_t i = 0; i < list->count; i++)
		if (strcmp(list->at[i], assignment->value) == 0)
			return 0;
	if (list->count == most)
		return reason_set(reason, -EINVAL, "expected at most %zu of these", most);
	list->at[list->count] = settings_format(assignment->settings, "%s", assignment->value);
	return list->at[list->count++] ? 0 : out_of_memory(reason);
}

int value_mqtt_group(const struct assignment *assignment, struct reason *reason)
{
	if (check_name(assignment->value, reason) < 0)
		return -EINVAL;
	return add_to_list(assignment, &assignment->settings->mqtt.groups, MQTT_GROUPS_MAX, reason);
}

int value_mqtt_read(const struct assignment *assignment, struct reason *reason)
{
	if (!topic_is_filter(assignment->value))
		return reason_set(reason, -EINVAL,
				  "expected a topic filter of up to %d bytes, such as "
				  "tele/+/SENSOR or zigbee2mqtt/#",
				  LIMIT_TOPIC_BYTES);
	return add_to_list(assignment, &assignment->settings->mqtt.readable, MQTT_LIST_MAX, reason);
}

static int name_after_host(struct settings *settings, struct reason *reason)
{
	const char *state = getenv("STATE_DIRECTORY");
	const char *instance = state ? strstr(state, INSTANCES_FOLDER) : NULL;
	char host[HOST_NAME_MAX + 1] = "";

	gethostname(host, sizeof(host) - 1);
	instance = instance ? instance + strlen(INSTANCES_FOLDER) : "";
	if (strpbrk(instance, "/:"))
		instance = "";
	settings->mqtt.name = settings_format(settings, "%.*s%s%s", (int)strcspn(host, "."), host,
					      *instance ? "-" : "", instance);
	if (!settings->mqtt.name)
		return out_of_memory(reason);
	return check_name(settings->mqtt.name, reason) < 0
		       ? settings_blame(settings, "mqtt-name", -EINVAL, reason)
		       : 0;
}

/* Any other group is narrower than everyone, and the display's own name is no group. */
static void rank_groups(struct mqtt_options *mqtt)
{
	const struct mqtt_list given = mqtt->groups;

	mqtt->groups.count = 0;
	for (int everyone = 0; everyone <= 1; everyone++)
		for (size_t i = 0; i < given.count; i++)
			if ((strcmp(given.at[i], MQTT_EVERYONE) == 0) == everyone &&
			    strcmp(given.at[i], mqtt->name) != 0)
				mqtt->groups.at[mqtt->groups.count++] = given.at[i];
}

int settings_complete_mqtt(struct settings *settings, struct reason *reason)
{
	struct mqtt_options *mqtt = &settings->mqtt;
	int err;

	if (!mqtt->label)
		return 0;
	if (mqtt->password_file && !mqtt->user) {
		reason_set(reason, 0, "set mqtt-user as well");
		return settings_blame(settings, "mqtt-password-file", -EINVAL, reason);
	}
	if (mqtt->ca_file && !mqtt->encrypted) {
		reason_set(reason, 0, "nothing would be encrypted; write the broker as tls:HOST");
		return settings_blame(settings, "mqtt-ca-file", -EINVAL, reason);
	}
	err = mqtt->name ? 0 : name_after_host(settings, reason);
	if (err == 0)
		rank_groups(mqtt);
	return err;
}
