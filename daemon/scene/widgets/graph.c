#include <math.h>
#include <string.h>
#include <sys/param.h>

#include "daemon/scene/widgets/range.h"

#define GAP_MIN_PITCH 3 /* Bars that are closer than this would be no wider than their gaps. */

/* The values that show, and where. */
struct plot {
	const double *values;
	int count;
	struct range range;
	struct rect area;
};

static void append(struct widget_draft *draft, double number)
{
	struct value history = draft->old ? draft->old->args.value : (struct value){ 0 };
	size_t kept = MIN(history.count, LIMIT_GRAPH_VALUES - 1);
	double *values = draft->scratch->values;

	if (kept)
		memcpy(values, history.list + history.count - kept, kept * sizeof(*values));
	values[kept] = number;
	draft->widget.args.value = (struct value){ .list = values, .count = kept + 1 };
}

static int prepare(struct widget_draft *draft)
{
	const struct widget_args *args = &draft->widget.args;
	struct range limits = { VALUE_OR(args->min, -INFINITY), VALUE_OR(args->max, INFINITY) };
	int err = args->value.list ? 0 : range_check_number(draft);

	if (err < 0) {
		problem_append(draft->problem, " or a list of numbers");
		return err;
	}
	if (args->value.number.given)
		append(draft, args->value.number.value);
	return range_check(draft, limits);
}

/* An end that is not given follows the values. Bars stand on 0, or they would mislead. */
static struct range find_range(const struct widget_args *args, const struct plot *plot)
{
	double start = args->style.value == GRAPH_BARS ? 0 : plot->values[0];
	struct range range = { start, start };

	for (int i = 0; i < plot->count; i++) {
		range.min = fmin(range.min, plot->values[i]);
		range.max = fmax(range.max, plot->values[i]);
	}
	range = (struct range){ VALUE_OR(args->min, range.min), VALUE_OR(args->max, range.max) };
	if (range.min < range.max)
		return range;

	/* Nothing varies, or all lies beyond the one end that is given. */
	if (args->max.given)
		return (struct range){ range.max - 1, range.max };
	if (args->min.given || args->style.value == GRAPH_BARS)
		return (struct range){ range.min, range.min + 1 };
	return (struct range){ range.min - fabs(range.min) / 2 - 1,
			       range.min + fabs(range.min) / 2 + 1 };
}

static int height_of(const struct plot *plot, int index, int full)
{
	return lround(range_fraction(plot->range, plot->values[index]) * full);
}

static void paint_line(struct bitmap *bitmap, const struct plot *plot)
{
	struct rect area = plot->area;
	int bottom = area.y + area.h - 1, steps = plot->count - 1;
	struct point from = { area.x, bottom - height_of(plot, 0, area.h - 1) };

	if (steps == 0)
		draw_fill(bitmap, (struct rect){ area.x, from.y, area.w, 1 }, COLOR_ON);
	for (int i = 1; i <= steps; i++) {
		struct point to = { area.x + (i * (area.w - 1) + steps / 2) / steps,
				    bottom - height_of(plot, i, area.h - 1) };

		draw_line(bitmap, from, to, COLOR_ON);
		from = to;
	}
}

/* Bars with gaps are as wide as each other, and end at the right edge. Others fill the width. */
static void paint_bars(struct bitmap *bitmap, const struct plot *plot)
{
	struct rect area = plot->area;
	int gap = area.w / plot->count >= GAP_MIN_PITCH;
	int width = gap ? (area.w + gap) / plot->count * plot->count : area.w;
	int left = area.x + area.w + gap - width;

	for (int i = 0; i < plot->count; i++) {
		int start = width * i / plot->count, end = width * (i + 1) / plot->count;
		int height = height_of(plot, i, area.h);
		struct rect bar = { left + start, area.y + area.h - height, end - start - gap,
				    height };

		draw_fill(bitmap, bar, COLOR_ON);
	}
}

static int64_t paint(const struct widget *widget, struct bitmap *bitmap, struct rect area,
		     struct moment now)
{
	const struct value *history = &widget->args.value;
	struct plot plot = { .count = MIN((int)history->count, area.w), .area = area };

	(void)now;
	if (plot.count == 0)
		return NEVER;
	plot.values = history->list + history->count - plot.count;
	plot.range = find_range(&widget->args, &plot);
	if (widget->args.style.value == GRAPH_BARS)
		paint_bars(bitmap, &plot);
	else
		paint_line(bitmap, &plot);
	return NEVER;
}

const struct widget_kind graph_kind = {
	.border = true,
	.prepare = prepare,
	.paint = paint,
};
