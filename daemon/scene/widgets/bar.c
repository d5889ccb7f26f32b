#include <math.h>

#include "daemon/scene/widgets/range.h"

static int prepare(struct widget_draft *draft)
{
	int err = range_check_number(draft);

	return err < 0 ? err : range_check(draft, range_of(&draft->widget.args));
}

static int64_t paint(const struct widget *widget, struct bitmap *bitmap, struct rect area,
		     struct moment now)
{
	const struct widget_args *args = &widget->args;
	enum direction direction = VALUE_OR(args->direction, DIRECTION_RIGHT);
	struct range range = range_of(args);
	double fraction = range_fraction(range, VALUE_OR(args->value.number, range.min));
	struct rect filled = area;

	(void)now;
	if (direction == DIRECTION_RIGHT || direction == DIRECTION_LEFT)
		filled.w = lround(fraction * area.w);
	else
		filled.h = lround(fraction * area.h);
	if (direction == DIRECTION_LEFT)
		filled.x += area.w - filled.w;
	if (direction == DIRECTION_UP)
		filled.y += area.h - filled.h;
	draw_fill(bitmap, filled, COLOR_ON);
	return NEVER;
}

const struct widget_kind bar_kind = {
	.border = true,
	.prepare = prepare,
	.paint = paint,
};
