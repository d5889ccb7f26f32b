#include "daemon/front/http/topics.h"

#include <stdio.h>
#include <stdlib.h>

#include "daemon/service/report.h"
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
	whole = dots && cJSON_AddBoolToObject(data, "on", frame->appearance.on) &&
		cJSON_AddBoolToObject(data, "backlight", frame->appearance.backlight) &&
		cJSON_AddNumberToObject(data, "brightness", frame->brightness) &&
		cJSON_AddBoolToObject(data, "asleep", service_scene(service)->light.is_asleep) &&
		cJSON_AddStringToObject(data, "data", dots);
	free(dots);
	return whole;
}

static bool tell_screens(cJSON *data, const struct service *service)
{
	return report_screens(data, service_scene(service), service_visible(service));
}

static const struct {
	const char *name;
	bool (*tell)(cJSON *data, const struct service *service);
} topics[TOPIC_COUNT] = {
	[TOPIC_MODULE] = { "module", tell_module },
	[TOPIC_FRAME] = { "frame", tell_frame },
	[TOPIC_SCREENS] = { "screens", tell_screens },
	[TOPIC_PANEL] = { "panel", report_panel },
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
	char *line = json_line(data, topics[topic].tell(data, service));
	char *event;

	if (!line || asprintf(&event, "event: %s\ndata: %s\n\n", topics[topic].name, line) < 0)
		event = NULL;
	free(line);
	return event;
}
