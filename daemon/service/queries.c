#include "daemon/service/queries.h"

#include <inttypes.h>
#include <stdio.h>

#include "config.h"
#include "protocol/describe.h"
#include "protocol/json.h"
#include "protocol/schema.h"

static bool add_string(cJSON *object, const char *key, const char *text)
{
	return json_add(object, key, cJSON_CreateString(text));
}

static bool add_number(cJSON *object, const char *key, double number)
{
	return json_add(object, key, cJSON_CreateNumber(number));
}

static bool add_bool(cJSON *object, const char *key, bool truth)
{
	return json_add(object, key, cJSON_CreateBool(truth));
}

static bool add_color(cJSON *object, const char *key, uint32_t rgb)
{
	char text[16];

	snprintf(text, sizeof(text), "#%06" PRIx32, rgb);
	return add_string(object, key, text);
}

static int conclude(const struct query *query, bool whole)
{
	return whole ? 0 : problem_no_memory(query->problem);
}

int query_add_size(const struct query *query, int w, int h)
{
	return conclude(query,
			add_number(query->result, "w", w) && add_number(query->result, "h", h));
}

const struct screen *query_visible(const struct query *query)
{
	int64_t now_ms = service_now(query->service).ms;
	struct turns turns = query->service->turns;

	scene_seal(query->draft, now_ms);
	return turns_advance(&turns, query->draft, now_ms);
}

static cJSON *describe_screen(const struct screen *screen)
{
	cJSON *object = cJSON_CreateObject();

	return json_whole(object,
			  add_string(object, "name", screen->name) &&
				  add_number(object, "priority", screen->priority) &&
				  add_number(object, "duration", screen->duration_ms / 1e3) &&
				  add_number(object, "ttl", screen->ttl_ms / 1e3) &&
				  add_bool(object, "transient", screen->owner != NO_OWNER) &&
				  add_bool(object, "backlight", screen->backlight) &&
				  add_bool(object, "empty", screen->empty) &&
				  add_number(object, "widgets", screen->widget_count));
}

static int answer_screens(const struct query *query)
{
	const struct screen *visible = query_visible(query);
	cJSON *screens = cJSON_AddArrayToObject(query->result, "screens");
	bool whole = add_string(query->result, "visible", visible->name);

	for (size_t i = 0; i < query->draft->screen_count && whole; i++)
		whole = json_add(screens, NULL, describe_screen(query->draft->screens[i]));
	return conclude(query, whole);
}

static cJSON *describe_fonts(struct fonts *fonts)
{
	cJSON *names = cJSON_CreateArray();
	const struct font *font;
	bool whole = true;

	for (size_t i = 0; whole && (font = fonts_at(fonts, i)); i++)
		whole = add_string(names, NULL, font_name(font));
	return json_whole(names, whole);
}

static cJSON *describe_look(const struct module_look *look)
{
	cJSON *object = cJSON_CreateObject();

	return json_whole(object, add_color(object, "on", look->on_color) &&
					  add_color(object, "off", look->off_color) &&
					  add_bool(object, "negative", look->negative));
}

static int answer_info(const struct query *query)
{
	const struct service_config *config = &query->service->config;
	const struct module *module = &config->display->module;
	bool emulated = config->display->wiring.backend == BACKEND_SIM;
	cJSON *info = query->result;

	return conclude(query, add_string(info, "version", GLCDD_VERSION) &&
				       add_number(info, "protocol", PROTOCOL_VERSION) &&
				       add_string(info, "module", module->name) &&
				       add_string(info, "controller", module->controller->name) &&
				       add_string(info, "backend", emulated ? "sim" : "gpiod") &&
				       add_number(info, "width", module->width) &&
				       add_number(info, "height", module->height) &&
				       add_number(info, "rows", module->rows) &&
				       add_number(info, "cols", module->cols) &&
				       add_number(info, "cell_width", module->cell_width) &&
				       add_number(info, "cell_height", module->cell_height) &&
				       json_add(info, "look", describe_look(module->look)) &&
				       json_add(info, "fonts", describe_fonts(config->fonts)) &&
				       json_add(info, "limits", describe_limits()));
}

static int answer_stats(const struct query *query)
{
	cJSON *object = query->result;
	struct service_stats stats;

	service_stats(query->service, &stats);
	return conclude(query,
			add_number(object, "requests", stats.requests) &&
				add_number(object, "errors", stats.errors) &&
				add_number(object, "flushes", stats.panel.flushes) &&
				add_number(object, "bus_writes", stats.panel.bus_writes) &&
				add_number(object, "writes_saved", stats.panel.writes_saved) &&
				add_number(object, "bus_errors", stats.panel.bus_errors) &&
				add_number(object, "heals", stats.panel.heals) &&
				add_number(object, "panel_cpu", stats.panel.cpu_ns / 1e9) &&
				add_number(object, "uptime", stats.uptime_ms / 1e3) &&
				add_number(object, "clients", stats.clients) &&
				add_string(object, "panel", service_health(query->service)));
}

static int answer_help(const struct query *query)
{
	const char *name = query->command->help.command;
	int only = name ? schema_require_command(name, "command", query->problem) : 0;
	cJSON *commands;
	bool whole = true;

	if (only < 0)
		return only;
	commands = cJSON_AddArrayToObject(query->result, "commands");
	for (int id = 0; id < COMMAND_COUNT && whole; id++)
		if (!name || id == only)
			whole = json_add(commands, NULL, describe_command(id));
	return conclude(query, whole);
}

int query_answer(const struct query *query)
{
	static int (*const answers[COMMAND_COUNT])(const struct query *) = {
		[COMMAND_SCREENS] = answer_screens, [COMMAND_SNAPSHOT] = query_snapshot,
		[COMMAND_INFO] = answer_info,	    [COMMAND_STATS] = answer_stats,
		[COMMAND_HELP] = answer_help,
	};

	return answers[query->command->id] ? answers[query->command->id](query) : 0;
}
