#include "daemon/service/report.h"

#include "common/array.h"
#include "daemon/service/private.h"
#include "protocol/json.h"

bool report_counters(const struct service *service,
		     bool (*visit)(void *context, const struct counter *counter), void *context)
{
	const struct panel_status *panel = &service->presenter.status;
	const struct counter counters[] = {
		{ "requests", "requests_total", "Requests; a batch is one.",
		  .value = service->requests },
		{ "errors", "errors_total", "Requests that failed.", .value = service->errors },
		{ "flushes", "flushes_total", "Frames sent to the panel.", panel->flushes,
		  .is_panels = true },
		{ "bus_writes", "bus_writes_total", "Writes on the bus.", panel->bus_writes,
		  .is_panels = true },
		{ "writes_saved", "writes_saved_total", "Writes saved against full repaints.",
		  panel->writes_saved, .is_panels = true },
		{ "bus_errors", "bus_errors_total", "Faults on the bus.", panel->bus_errors,
		  .is_panels = true },
		{ "heals", "heals_total", "Healing passes.", panel->heals, .is_panels = true },
		{ "panel_cpu", "panel_cpu_seconds_total", "Processor time of the panel's thread.",
		  .value = panel->cpu_ns / 1e9 },
		{ NULL, "panel_up", "1 if the panel is well, 0 if not.",
		  .value = !panel->fault.text[0] },
		{ NULL, "display_on", "1 if the display is switched on, 0 if not.",
		  .value = service->scene.appearance.on },
		{ "save_errors", "save_errors_total", "Failed attempts to save the state.",
		  .value = service->save_errors },
		{ "uptime", "uptime_seconds", "Time since the start.",
		  .value = (service_now(service).ms - service->started_ms) / 1e3 },
		{ "clients", "clients", "JSON and LCDproc connections.",
		  .value = service->clients },
		{ NULL, "screens", "Screens, with the main one.",
		  .value = service->scene.screen_count },
	};

	for (size_t i = 0; i < ARRAY_SIZE(counters); i++)
		if (!visit(context, &counters[i]))
			return false;
	return true;
}

static bool add_counter(void *object, const struct counter *counter)
{
	return !counter->name || json_add_number(object, counter->name, counter->value);
}

static bool add_panel_counter(void *object, const struct counter *counter)
{
	return !counter->is_panels || add_counter(object, counter);
}

bool report_stats(cJSON *object, const struct service *service)
{
	return report_counters(service, add_counter, object) &&
	       json_add_string(object, "display", service->scene.appearance.on ? "on" : "off") &&
	       json_add_string(object, "mqtt",
			       service->mqtt_health ? service->mqtt_health : "off") &&
	       json_add_string(object, "panel", service_health(service));
}

bool report_panel(cJSON *object, const struct service *service)
{
	return report_counters(service, add_panel_counter, object) &&
	       json_add_string(object, "panel", service_health(service));
}

bool report_display(cJSON *object, const struct scene *scene)
{
	static const char *const mixes[] = {
		[MIX_XOR] = "xor", [MIX_OR] = "or", [MIX_AND] = "and"
	};
	const struct appearance *appearance = &scene->appearance;

	return json_add_bool(object, "on", appearance->on) &&
	       json_add_bool(object, "backlight", appearance->backlight) &&
	       json_add_bool(object, "invert", appearance->invert) &&
	       json_add_string(object, "mix", mixes[appearance->mix]) &&
	       json_add_number(object, "brightness", scene->light.brightness) &&
	       json_add_number(object, "idle", scene->light.idle_ms / 1e3) &&
	       json_add_number(object, "idle_brightness", scene->light.idle_brightness) &&
	       json_add_bool(object, "asleep", scene->light.is_asleep);
}

static cJSON *describe_screen(const struct screen *screen)
{
	const char *expiry = screen->expiry == EXPIRY_HIDE ? "hide" : "remove";
	cJSON *object = cJSON_CreateObject();

	return json_whole(object,
			  json_add_string(object, "name", screen->name) &&
				  json_add_number(object, "priority", screen->priority) &&
				  json_add_number(object, "duration", screen->duration_ms / 1e3) &&
				  json_add_number(object, "ttl", screen->ttl_ms / 1e3) &&
				  json_add_string(object, "expire", expiry) &&
				  json_add_bool(object, "hidden", screen->hidden) &&
				  json_add_bool(object, "transient", screen->owner != NO_OWNER) &&
				  json_add_bool(object, "backlight", screen->backlight) &&
				  json_add_bool(object, "keys", screen->takes_keys) &&
				  json_add_bool(object, "empty", screen->empty) &&
				  json_add_number(object, "widgets", screen->widget_count));
}

static cJSON *describe_notification(const struct notification *notification)
{
	const char *name = notification->name[0] ? notification->name : NULL;
	cJSON *object = cJSON_CreateObject();

	return json_whole(object,
			  json_add_string(object, "text", notification->text) &&
				  json_add_string(object, "name", name) &&
				  json_add_number(object, "priority", notification->priority) &&
				  json_add_bool(object, "hold", notification->holds));
}

static cJSON *describe_notifications(const struct notifications *notifications)
{
	cJSON *list = cJSON_CreateArray();
	bool whole = list;

	for (size_t i = 0; i < notifications->count && whole; i++)
		whole = json_add(list, NULL,
				 describe_notification(notifications->queue[i].notification));
	return json_whole(list, whole);
}

bool report_screens(cJSON *object, const struct scene *scene, const struct screen *visible)
{
	cJSON *screens = cJSON_AddArrayToObject(object, "screens");
	bool whole = json_add_string(object, "visible", visible->name);

	for (size_t i = 0; i < scene->screen_count && whole; i++)
		whole = json_add(screens, NULL, describe_screen(scene->screens[i]));
	return whole &&
	       json_add(object, "notifications", describe_notifications(&scene->notifications));
}
