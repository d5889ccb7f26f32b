/* Lines that come one by one, and leave at the top. */
#include <string.h>
#include <sys/param.h>

#include "daemon/scene/widgets/lines.h"
#include "daemon/scene/widgets/parts.h"

static void add_line(struct widget_draft *draft, const char *text)
{
	struct value *log = &draft->widget.args.value, *lines = draft->scratch->lines;

	if (log->count == LIMIT_LOG_LINES)
		memmove(lines, lines + 1, --log->count * sizeof(*lines));
	lines[log->count++] = (struct value){ .text = text };
}

static int add_list(struct widget_draft *draft, const struct value *list)
{
	for (const struct value *item = list->items; item < list->items + list->count; item++) {
		if (!item->text)
			return widget_refuse_value(draft, PROBLEM_BAD_FIELD,
						   "holds %s; expected lines of text",
						   item->items ? "a list" : "null");
		if (strlen(item->text) > LIMIT_WIDGET_TEXT_BYTES)
			return widget_refuse_value(draft, PROBLEM_TOO_LARGE,
						   "has a line of %zu bytes; the limit is %d",
						   strlen(item->text), LIMIT_WIDGET_TEXT_BYTES);
		add_line(draft, item->text);
	}
	return 0;
}

/* As with print, one newline at the end adds no line. */
static void add_text(struct widget_draft *draft, const char *text)
{
	char *rest = memcpy(draft->scratch->text, text, strlen(text) + 1);

	do {
		char *line = strsep(&rest, "\n");
		size_t length = strlen(line);

		if (length && line[length - 1] == '\r')
			line[length - 1] = '\0';
		add_line(draft, line);
	} while (rest && *rest);
}

static int take_value(struct widget_draft *draft)
{
	struct widget *widget = &draft->widget;
	const struct value given = draft->change->args->value;

	if (!given.text && !given.items)
		return 0;
	widget->args.value = (struct value){ .items = draft->scratch->lines };
	if (given.items)
		return add_list(draft, &given);
	for (size_t i = 0; draft->old && !draft->has_lapsed && i < draft->old->args.value.count;
	     i++)
		add_line(draft, draft->old->args.value.items[i].text);
	add_text(draft, given.text);
	return 0;
}

static int prepare(struct widget_draft *draft)
{
	struct widget *widget = &draft->widget;
	const struct value *log = &widget->args.value;
	size_t room = parts_of(widget).body.h / line_height(&widget->style);
	int err = take_value(draft);

	widget->style.wrap = VALUE_OR(widget->args.wrap, true);
	for (size_t i = log->count - MIN(room, log->count); err == 0 && i < log->count; i++)
		parts_take_legible_font(widget, log->items[i].text);
	return err;
}

static int rows_of(const char *text, int width, const struct text_style *style)
{
	return measure_text(text, width, style).h / line_height(style);
}

static int64_t paint(const struct widget *widget, struct bitmap *bitmap, struct rect area,
		     struct moment now)
{
	const struct value *log = &widget->args.value;
	struct text_style style = widget->style;
	int line = line_height(&style), room = MAX(area.h / line, 1), rows = 0;
	struct rect box = { area.x, area.y + MAX(area.h - room * line, 0) / 2, area.w, 0 },
		    window = box;
	size_t first = log->count;

	if (lines_paint_lack(widget, bitmap, area, now.ms))
		return NEVER;
	while (first > 0 && rows < room)
		rows += rows_of(log->items[--first].text, area.w, &style);
	window.h = MIN(room * line, area.h);
	box.y -= MAX(rows - room, 0) * line;
	style.ellipsis = !style.wrap;
	for (; first < log->count; first++, box.y += box.h) {
		box.h = rows_of(log->items[first].text, area.w, &style) * line;
		draw_text_within(bitmap, window, box, log->items[first].text, &style);
	}
	return NEVER;
}

static struct needs measure(const struct widget *widget, const struct text_style *style,
			    struct size glass)
{
	(void)widget, (void)glass;
	return lines_measure(style, 2);
}

const struct widget_kind log_kind = {
	.prepare = prepare,
	.paint = paint,
	.role = lines_role,
	.measure = measure,
};
