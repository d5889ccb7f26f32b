#include "daemon/front/http/topics.h"

#include <stdio.h>
#include <stdlib.h>

#include "daemon/scene/scene.h"
#include "protocol/base64.h"
#include "protocol/json.h"

static bool tell_module(cJSON *data, const struct service *service)
{
	const struct module *module = service_module(service);
	const struct module_look *look = module->look;

	return cJSON_AddNumberToObject(data, "width", module->width) &&
	       cJSON_AddNumberToObject(data, "height", module->height) &&
	       cJSON_AddNumberToObject(data, "dot_width", look->dot_width_um) &&
	       cJSON_AddNumberToObject(data, "dot_height", look->dot_height_um) &&
	       cJSON_AddNumberToObject(data, "pitch_x", look->pitch_x_um) &&
	       cJSON_AddNumberToObject(data, "pitch_y", look->pitch_y_um);
}

static bool tell_frame(cJSON *data, const struct service *service)
{
	const struct frame *frame = service_frame(service);
	uint8_t packed[BITMAP_MAX_BYTES];
	struct bitmap picture;
	char *dots;
	bool whole;

	frame_render(frame, service_module(service), &picture);
	dots = base64_encode(packed, bitmap_pack(&picture, packed));
	whole = dots && cJSON_AddBoolToObject(data, "backlight", frame->appearance.backlight) &&
		cJSON_AddStringToObject(data, "data", dots);
	free(dots);
	return whole;
}

static cJSON *list_screen(const struct screen *screen)
{
	cJSON *item = cJSON_CreateObject();

	return json_whole(
		item, cJSON_AddStringToObject(item, "name", screen->name) &&
			      cJSON_AddNumberToObject(item, "priority", screen->priority) &&
			      cJSON_AddNumberToObject(item, "ttl", screen->ttl_ms / 1e3) &&
			      cJSON_AddBoolToObject(item, "transient", screen->owner != NO_OWNER) &&
			      cJSON_AddBoolToObject(item, "empty", screen->empty) &&
			      cJSON_AddNumberToObject(item, "widgets", screen->widget_count));
}

static bool tell_screens(cJSON *data, const struct service *service)
{
	const struct scene *scene = service_scene(service);
	bool whole = cJSON_AddStringToObject(data, "visible", service_visible(service)->name);
	cJSON *screens = cJSON_AddArrayToObject(data, "screens");

	for (size_t i = 0; i < scene->screen_count && whole; i++)
		whole = json_add(screens, NULL, list_screen(scene->screens[i]));
	return whole;
}

static bool tell_panel(cJSON *data, const struct service *service)
{
	struct service_stats stats;

	service_stats(service, &stats);
	return cJSON_AddNumberToObject(data, "flushes", stats.panel.flushes) &&
	       cJSON_AddNumberToObject(data, "bus_writes", stats.panel.bus_writes) &&
	       cJSON_AddNumberToObject(data, "writes_saved", stats.panel.writes_saved) &&
	       cJSON_AddNumberToObject(data, "bus_errors", stats.panel.bus_errors) &&
	       cJSON_AddNumberToObject(data, "heals", stats.panel.heals) &&
	       cJSON_AddStringToObject(data, "panel", service_health(service));
}

static const struct {
	const char *name;
	bool (*tell)(cJSON *data, const struct service *service);
} topics[TOPIC_COUNT] = {
	[TOPIC_MODULE] = { "module", tell_module },
	[TOPIC_FRAME] = { "frame", tell_frame },
	[TOPIC_SCREENS] = { "screens", tell_screens },
	[TOPIC_PANEL] = { "panel", tell_panel },
};

enum topic topic_of_notice(enum notice_kind kind)
{
	switch (kind) {
	case NOTICE_FRAME:
		return TOPIC_FRAME;
	case NOTICE_SHOWN:
	case NOTICE_HIDDEN:
	case NOTICE_REMOVED:
	case NOTICE_SCREENS:
		return TOPIC_SCREENS;
	default:
		return TOPIC_PANEL;
	}
}

char *topic_event(enum topic topic, const struct service *service)
{
	cJSON *data = cJSON_CreateObject();
	char *line = topics[topic].tell(data, service) ? cJSON_PrintUnformatted(data) : NULL;
	char *event;

	if (!line || asprintf(&event, "event: %s\ndata: %s\n\n", topics[topic].name, line) < 0)
		event = NULL;
	free(line);
	cJSON_Delete(data);
	return event;
}
