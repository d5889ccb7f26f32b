#include "daemon/front/mqtt/discovery.h"

#include <stdio.h>
#include <string.h>

#include "common/array.h"
#include "config.h"
#include "daemon/front/mqtt/commands.h"
#include "daemon/scene/scene.h"
#include "protocol/json.h"

struct entity {
	const char *id; /* Home Assistant knows it by this for good. */
	const char *platform, *name;
	const char *command, *state; /* Subtopics, or NULL. */
	const char *more;	     /* Its other keys. */
};

/* clang-format off */
static const struct entity entities[] = {
	{ "notify", "notify", "Notification", "notify", NULL, "{}" },
	{ "text", "text", "Text", "control/" TEXT_ENTITY, "state/text", "{\"max\":255}" },
	{ "display", "switch", "Display", "control/display", "state/display", "{}" },
	{ "backlight", "light", "Backlight", "control/backlight", "state/backlight",
	  "{\"schema\":\"json\",\"supported_color_modes\":[\"brightness\"],"
	  "\"brightness_scale\":100,\"flash\":false,\"transition\":false}" },
	{ "screen", "select", "Screen", "control/screen", "state/screen", "{}" },
	{ "picture", "image", "Picture", NULL, NULL, "{\"content_type\":\"image/png\"}" },
	{ "dismiss", "button", "Dismiss", "control/dismiss", NULL, "{}" },
	{ "fault", "binary_sensor", "Fault", NULL, "state/fault",
	  "{\"device_class\":\"problem\",\"entity_category\":\"diagnostic\"}" },
	{ "key", "event", "Key", NULL, "state/key",
	  "{\"device_class\":\"button\",\"event_types\":[\"press\",\"hold\",\"release\"]}" },
};
/* clang-format on */

static bool is(const struct entity *entity, const char *platform)
{
	return strcmp(entity->platform, platform) == 0;
}

static bool exists(const struct entity *entity, const struct service *service,
		   const struct mqtt_options *options)
{
	if (is(entity, "light"))
		return service_scene_config(service)->has_backlight;
	return !is(entity, "image") || options->picture_s > 0;
}

bool discovery_offers(const struct service *service, const struct screen *screen)
{
	const struct screen *visible = service_visible(service);

	return strcmp(screen->name, visible->name) == 0 || (!screen->empty && !screen->hidden);
}

bool discovery_is_outdated(const struct service *service, const struct mqtt_options *options,
			   struct payload *earlier)
{
	for (size_t i = 0; i < ARRAY_SIZE(entities); i++) {
		char pointer[64];

		snprintf(pointer, sizeof(pointer), "/components/%s", entities[i].id);
		if (!exists(&entities[i], service, options) && payload_find(earlier, pointer))
			return true;
	}
	return false;
}

static bool add_topic(cJSON *object, const char *key, const struct mqtt_options *options,
		      const char *subtopic)
{
	return !subtopic || json_add_string(object, key, route_own(options, subtopic).text);
}

static bool add_options(cJSON *object, const struct service *service)
{
	const struct scene *scene = service_scene(service);
	cJSON *list = cJSON_AddArrayToObject(object, "options");
	bool whole = list;

	for (size_t i = 0; i < scene->screen_count && whole; i++)
		if (discovery_offers(service, scene->screens[i]))
			whole = json_add_string(list, NULL, scene->screens[i]->name);
	return whole;
}

static cJSON *describe_entity(const struct entity *entity, const struct service *service,
			      const struct mqtt_options *options)
{
	cJSON *object = cJSON_Parse(entity->more);
	char unique_id[sizeof(struct device_id) + 16];

	snprintf(unique_id, sizeof(unique_id), "%s_%s", route_device_id(options).text, entity->id);
	return json_whole(object,
			  json_add_string(object, "platform", entity->platform) &&
				  json_add_string(object, "unique_id", unique_id) &&
				  json_add_string(object, "name", entity->name) &&
				  add_topic(object, "command_topic", options, entity->command) &&
				  add_topic(object, "state_topic", options, entity->state) &&
				  (!is(entity, "image") ||
				   add_topic(object, "image_topic", options, "picture")) &&
				  (!is(entity, "select") || add_options(object, service)));
}

char *discovery_config(const struct service *service, const struct mqtt_options *options,
		       bool deletes)
{
	cJSON *root = cJSON_CreateObject();
	cJSON *device = cJSON_AddObjectToObject(root, "device");
	cJSON *origin = cJSON_AddObjectToObject(root, "origin");
	cJSON *components = cJSON_AddObjectToObject(root, "components");
	bool whole = json_add_string(cJSON_AddArrayToObject(device, "identifiers"), NULL,
				     route_device_id(options).text) &&
		     json_add_string(device, "name", options->name) &&
		     json_add_string(device, "model", service_module(service)->name) &&
		     json_add_string(device, "sw_version", GLCDD_VERSION) &&
		     json_add_string(origin, "name", "glcdd") &&
		     json_add_string(origin, "sw_version", GLCDD_VERSION) &&
		     add_topic(root, "availability_topic", options, "status");

	for (const struct entity *entity = entities;
	     entity < entities + ARRAY_SIZE(entities) && whole; entity++) {
		if (exists(entity, service, options))
			whole = json_add(components, entity->id,
					 describe_entity(entity, service, options));
		else if (deletes)
			whole = json_add_string(cJSON_AddObjectToObject(components, entity->id),
						"platform", entity->platform);
	}
	return json_line(root, whole);
}
