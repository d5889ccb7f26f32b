/* The settings of MQTT: parsers as those of values.h, and the rules that bind them. */
#pragma once

#include "daemon/settings/table.h"

int value_mqtt_broker(const struct assignment *assignment, struct reason *reason);
int value_mqtt_user(const struct assignment *assignment, struct reason *reason);
int value_mqtt_name(const struct assignment *assignment, struct reason *reason);
int value_mqtt_group(const struct assignment *assignment, struct reason *reason);
int value_mqtt_read(const struct assignment *assignment, struct reason *reason);
int value_mqtt_discovery(const struct assignment *assignment, struct reason *reason);

int settings_complete_mqtt(struct settings *settings, struct reason *reason);
