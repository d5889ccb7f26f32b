#include "daemon/front/mqtt/retained.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

_Static_assert(MQTT_GROUPS_MAX < 32, "a rank is a bit");

static bool ends_graph(const struct value *graph, const char *text)
{
	double last = graph->list[graph->count - 1];

	if (!text || !decimal_end(text))
		return isnan(last);
	return !graph->is_null && strtod(text, NULL) == last;
}

static bool ends_log(const struct value *log, const char *text)
{
	size_t size = strlen(text);

	size -= size > 0 && text[size - 1] == '\n';
	for (size_t i = log->count; i-- > 0;) {
		const char *newline = memrchr(text, '\n', size),
			   *line = newline ? newline + 1 : text;
		size_t length = text + size - line;

		length -= length > 0 && line[length - 1] == '\r';
		if (strlen(log->items[i].text) != length ||
		    memcmp(log->items[i].text, line, length) != 0)
			return false;
		if (!newline)
			return true;
		size = newline - text;
	}
	return log->count == LIMIT_LOG_LINES;
}

bool retained_ends_history(const struct widget *widget, const struct value *value)
{
	const struct widget_args *args = widget_args(widget);

	if (args->value.count == 0 || value->items)
		return false;
	if (args->type.value == WIDGET_GRAPH)
		return ends_graph(&args->value, value->text);
	return args->type.value == WIDGET_LOG && value->text && ends_log(&args->value, value->text);
}

bool retained_admit_value(struct receipt *receipt, const struct message *message, int rank)
{
	const struct receipt before = *receipt;
	uint32_t crc;

	if (message->is_retained && before.is_settled && rank >= before.rank)
		return false;
	crc = crc32_z(0, (const Bytef *)message->bytes, message->size);
	*receipt = (struct receipt){ true, crc, true, message->is_retained ? rank : 0 };
	return !message->is_retained || !before.has_payload || crc != before.crc;
}

/* Returns its place, else a free one, else NULL: there are then more than can be screens. */
static struct retained_layout *find(struct retained_layouts *layouts, const char *screen)
{
	struct retained_layout *unused = NULL;

	for (struct retained_layout *at = layouts->screens; at < layouts->screens + LIMIT_SCREENS;
	     at++) {
		if (!at->ranks)
			unused = at;
		else if (strcmp(at->screen, screen) == 0)
			return at;
	}
	return unused;
}

enum layout_verdict retained_admit_layout(struct retained_layouts *layouts,
					  const struct route *route, const struct message *message)
{
	struct retained_layout *layout = find(layouts, route->names[0]);
	uint32_t own = UINT32_C(1) << route->rank;
	bool withdraws = message->is_retained && message->size == 0;

	if (!layout)
		return LAYOUT_COUNTS;
	memcpy(layout->screen, route->names[0], sizeof(layout->screen));
	if (withdraws)
		layout->ranks &= ~own;
	else if (message->is_retained)
		layout->ranks |= own;
	if (layout->ranks & (own - 1))
		return LAYOUT_IS_BEATEN;
	return withdraws && layout->ranks ? LAYOUT_UNCOVERS : LAYOUT_COUNTS;
}
