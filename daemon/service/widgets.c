/* What the commands about widgets reply. */
#include "daemon/service/queries.h"
#include "protocol/encode.h"
#include "protocol/json.h"

static cJSON *describe_widget(const struct widget *widget, int64_t now_ms)
{
	const struct placement *placement = widget_placement(widget);
	char number[DECIMAL_SPELT_BYTES];
	struct value value = widget_value(widget, now_ms, number);
	cJSON *object = cJSON_CreateObject();

	return json_whole(object,
			  json_add_string(object, "name", widget_args(widget)->name) &&
				  json_add_string(object, "type", widget_type_name(widget)) &&
				  json_add_number(object, "x", placement->box.x) &&
				  json_add_number(object, "y", placement->box.y) &&
				  json_add_number(object, "w", placement->box.w) &&
				  json_add_number(object, "h", placement->box.h) &&
				  json_add_number(object, "page", placement->page) &&
				  json_add(object, "value", encode_value(&value)));
}

int query_widgets(const struct query *query)
{
	const struct screen *screen =
		scene_require(query->draft, query->command->screen_name, "screen", query->problem);
	int64_t now_ms = service_now(query->service).ms;
	cJSON *widgets;
	bool whole;

	if (!screen)
		return -EINVAL;
	widgets = cJSON_AddArrayToObject(query->result, "widgets");
	whole = widgets;
	for (size_t i = 0; i < screen->widget_count && whole; i++)
		whole = json_add(widgets, NULL, describe_widget(screen->widgets[i], now_ms));
	return whole ? 0 : problem_no_memory(query->problem);
}

int query_pages(const struct query *query)
{
	const struct screen *screen = scene_find(query->draft, query->command->screen_name);

	return json_add_number(query->result, "pages", screen->pages)
		       ? 0
		       : problem_no_memory(query->problem);
}

int query_clipped(const struct query *query)
{
	const struct screen *screen = scene_find(query->draft, query->command->screen_name);
	int index = screen_find_widget(screen, query->command->widget.name);
	struct rect box, shown;

	if (index < 0)
		return 0;
	box = widget_box(screen->widgets[index]);
	shown = rect_intersect(box, rect_of(&screen->canvas));
	if (shown.w == box.w && shown.h == box.h)
		return 0;
	return json_add_bool(query->result, "clipped", true) ? 0
							     : problem_no_memory(query->problem);
}
