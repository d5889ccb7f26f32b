/* The settings of the MQTT front end. */
#pragma once

#include "daemon/net/address.h"

#define MQTT_LIST_MAX 32
#define MQTT_GROUPS_MAX 16
#define MQTT_EVERYONE "all"

struct mqtt_list {
	const char *at[MQTT_LIST_MAX];
	size_t count;
};

struct mqtt_options {
	const char *label; /* Of the setting that names the broker; NULL if there is none. */
	struct host_port broker;
	bool encrypted;
	const char *user, *password_file, *ca_file; /* Each may be NULL. */
	const char *name;
	struct mqtt_list groups;   /* An earlier one's retained messages beat a later one's. */
	struct mqtt_list readable; /* Filters of the topics that widgets may follow. */
	const char *discovery;	   /* NULL if there is none. */
	int picture_s;
};
