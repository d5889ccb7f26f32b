#include <math.h>
#include <sys/param.h>

#include "daemon/scene/widgets/reading.h"

#define BARE_THICKNESS 3
#define BARE_LENGTH 12
#define LEAST_LENGTH 24
#define WANTED_LENGTH 48

static int prepare(struct widget_draft *draft)
{
	int err = reading_require(draft);

	return err < 0 ? err : range_check(draft, range_of(&draft->widget.args));
}

static bool is_upright(const struct widget *widget)
{
	return widget->args.direction.value == DIRECTION_UP ||
	       widget->args.direction.value == DIRECTION_DOWN;
}

static int64_t paint(const struct widget *widget, struct bitmap *bitmap, struct rect area,
		     struct moment now)
{
	enum direction direction = VALUE_OR(widget->args.direction, DIRECTION_RIGHT);
	double fraction = reading_fraction(widget, now.ms);
	struct rect filled = area;

	if (widget_lacks_value(widget, now.ms))
		paint_hatching(bitmap, area);
	if (is_upright(widget))
		filled.h = lround(fraction * area.h);
	else
		filled.w = lround(fraction * area.w);
	if (direction == DIRECTION_LEFT)
		filled.x += area.w - filled.w;
	if (direction == DIRECTION_UP)
		filled.y += area.h - filled.h;
	draw_fill(bitmap, filled, COLOR_ON);
	return NEVER;
}

static enum role role(const struct widget *widget)
{
	return is_upright(widget) ? ROLE_PLOT : ROLE_BAR;
}

static struct needs measure(const struct widget *widget, const struct text_style *style,
			    struct size glass)
{
	int line = line_height(style);

	if (is_upright(widget))
		return (struct needs){ { BARE_THICKNESS, BARE_LENGTH / 2 },
				       { line, BARE_LENGTH },
				       { line, MAX(glass.h / 3, BARE_LENGTH) } };
	return (struct needs){ { BARE_LENGTH, BARE_THICKNESS },
			       { LEAST_LENGTH, line },
			       { WANTED_LENGTH, line } };
}

const struct widget_kind bar_kind = {
	.is_chart = true,
	.prepare = prepare,
	.paint = paint,
	.role = role,
	.measure = measure,
};
