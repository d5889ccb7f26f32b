#include "daemon/service/queries.h"

#include <inttypes.h>
#include <stdio.h>

#include "config.h"
#include "daemon/service/report.h"
#include "protocol/describe.h"
#include "protocol/json.h"
#include "protocol/schema.h"

static bool add_color(cJSON *object, const char *key, uint32_t rgb)
{
	char text[16];

	snprintf(text, sizeof(text), "#%06" PRIx32, rgb);
	return json_add_string(object, key, text);
}

static int conclude(const struct query *query, bool whole)
{
	return whole ? 0 : problem_no_memory(query->problem);
}

int query_add_size(const struct query *query, int w, int h)
{
	return conclude(query, json_add_number(query->result, "w", w) &&
				       json_add_number(query->result, "h", h));
}

static int answer_size_drawn(const struct query *query)
{
	return query_add_size(query, query->edit->size.w, query->edit->size.h);
}

const struct screen *query_visible(const struct query *query)
{
	return scene_look(query->draft, service_now(query->service).ms);
}

static int answer_screens(const struct query *query)
{
	return conclude(query, report_screens(query->result, query->draft, query_visible(query)));
}

static int answer_display(const struct query *query)
{
	query_visible(query); /* What this batch has put on show may wake the backlight. */
	return conclude(query, report_display(query->result, query->draft));
}

static void add_obstacle(struct reason *obstacles, bool applies, const char *text)
{
	if (applies)
		reason_append(obstacles, "%s%s", obstacles->text[0] ? "; " : "", text);
}

/* Whoever runs the test doubts the wiring, and would take any other picture for a fault in it. */
static int answer_test(const struct query *query)
{
	const struct scene *scene = query->draft;
	const struct screen *visible = query_visible(query);
	const struct screen *tested = scene_find(scene, query->command->screen_name);
	bool is_lit =
		scene->appearance.backlight && tested->backlight && light_level(&scene->light);
	struct reason obstacles = { "" }, rival;

	if (visible->priority > tested->priority)
		reason_set(&rival, 0, "the screen \"%s\" has a higher priority", visible->name);
	else
		reason_set(&rival, 0, "it is the turn of the screen \"%s\"", visible->name);
	add_obstacle(&obstacles, !scene->appearance.on, "the display is switched off");
	add_obstacle(&obstacles, !is_lit && scene->config->module->look->negative,
		     "the backlight is switched off");
	add_obstacle(&obstacles, scene->appearance.mix == MIX_AND,
		     "the display's mix is \"and\", which hides all dots but those of text");
	add_obstacle(&obstacles, scene->notifications.count, "a notification covers the glass");
	add_obstacle(&obstacles, visible != tested, rival.text);
	if (!obstacles.text[0])
		return 0;
	reason_blame(&obstacles, 0, "the pattern cannot be seen");
	return conclude(query, json_add_string(query->result, "warning", obstacles.text));
}

static cJSON *describe_fonts(struct fonts *fonts)
{
	cJSON *names = cJSON_CreateArray();
	const struct font *font;
	bool whole = true;

	for (size_t i = 0; whole && (font = fonts_at(fonts, i)); i++)
		whole = json_add_string(names, NULL, font_name(font));
	return json_whole(names, whole);
}

static cJSON *describe_look(const struct module_look *look)
{
	cJSON *object = cJSON_CreateObject();

	return json_whole(object, add_color(object, "on", look->on_color) &&
					  add_color(object, "off", look->off_color) &&
					  json_add_bool(object, "negative", look->negative));
}

static int answer_info(const struct query *query)
{
	const struct service_config *config = &query->service->config;
	const struct module *module = &config->display->module;
	bool emulated = config->display->wiring.backend == BACKEND_SIM;
	cJSON *info = query->result;

	return conclude(query,
			json_add_string(info, "version", GLCDD_VERSION) &&
				json_add_number(info, "protocol", PROTOCOL_VERSION) &&
				json_add_string(info, "module", module->name) &&
				json_add_string(info, "controller", module->controller->name) &&
				json_add_string(info, "backend", emulated ? "sim" : "gpiod") &&
				json_add_number(info, "width", module->width) &&
				json_add_number(info, "height", module->height) &&
				json_add_number(info, "rows", module->rows) &&
				json_add_number(info, "cols", module->cols) &&
				json_add_number(info, "cell_width", module->cell_width) &&
				json_add_number(info, "cell_height", module->cell_height) &&
				json_add(info, "look", describe_look(module->look)) &&
				json_add(info, "fonts", describe_fonts(config->fonts)) &&
				json_add(info, "limits", describe_limits()));
}

static int answer_stats(const struct query *query)
{
	return conclude(query, report_stats(query->result, query->service));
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
		[COMMAND_SCREENS] = answer_screens,  [COMMAND_SNAPSHOT] = query_snapshot,
		[COMMAND_INFO] = answer_info,	     [COMMAND_STATS] = answer_stats,
		[COMMAND_HELP] = answer_help,	     [COMMAND_TEXT] = answer_size_drawn,
		[COMMAND_IMAGE] = answer_size_drawn, [COMMAND_QR] = answer_size_drawn,
		[COMMAND_DISPLAY] = answer_display,  [COMMAND_TEST] = answer_test,
		[COMMAND_WIDGETS] = query_widgets,   [COMMAND_LAYOUT] = query_pages,
		[COMMAND_WIDGET] = query_clipped,
	};

	return answers[query->command->id] ? answers[query->command->id](query) : 0;
}
