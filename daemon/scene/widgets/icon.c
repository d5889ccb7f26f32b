#include <sys/param.h>

#include "daemon/scene/widgets/reading.h"

#define LEAST_SIDE 16 /* Any icon is legible at this size. */

static int prepare(struct widget_draft *draft)
{
	struct value *value = &draft->widget.args.value;

	if (value->items)
		return widget_refuse_value(draft, PROBLEM_BAD_FIELD,
					   "is a list; expected an icon's name");
	if (value->text && spells_no_value(value->text))
		*value = (struct value){ .is_null = true };
	return 0;
}

static int64_t paint(const struct widget *widget, struct bitmap *bitmap, struct rect area,
		     struct moment now)
{
	if (!widget_lacks_value(widget, now.ms))
		icon_draw(&widget->icon, bitmap, area);
	return NEVER;
}

static enum role role(const struct widget *widget)
{
	(void)widget;
	return ROLE_ICON;
}

static struct needs measure(const struct widget *widget, const struct text_style *style,
			    struct size glass)
{
	int side = MAX(line_height(style), LEAST_SIDE);

	(void)widget, (void)glass;
	return (struct needs){ { ICON_MIN_SIDE, ICON_MIN_SIDE }, { side, side }, { side, side } };
}

const struct widget_kind icon_kind = {
	.prepare = prepare,
	.paint = paint,
	.role = role,
	.measure = measure,
};
