#include "daemon/front/mqtt/retained.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

_Static_assert(MQTT_GROUPS_MAX < 32, "a rank is a bit");

/* After a restart no payload is known, but a history that was saved ends with its value. */
static bool ends_history(const struct widget *widget, const char *text)
{
	const struct widget_args *args = widget_args(widget);
	const struct value *history = &args->value;
	bool is_quoted = *text == '"';
	const char *last;

	if (history->count == 0 || history->is_null)
		return false;
	text += is_quoted;
	if (history->list)
		return decimal_end(text) && strtod(text, NULL) == history->list[history->count - 1];
	last = history->items[history->count - 1].text;
	return args->type.value == WIDGET_LOG && last && strncmp(text, last, strlen(last)) == 0 &&
	       strchr(is_quoted ? "\"" : "\r\n", text[strlen(last)]);
}

bool retained_admit_value(struct receipt *receipt, const struct message *message, int rank,
			  const struct widget *widget, const char *value)
{
	const struct receipt before = *receipt;
	uint32_t crc;

	if (message->is_retained && before.is_settled && rank >= before.rank)
		return false;
	crc = crc32_z(0, (const Bytef *)message->bytes, message->size);
	*receipt = (struct receipt){ true, crc, true, message->is_retained ? rank : 0 };
	if (!message->is_retained)
		return true;
	return before.has_payload ? crc != before.crc : !ends_history(widget, value);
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
