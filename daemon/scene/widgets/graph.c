#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "daemon/scene/widgets/reading.h"

#define GAP_MIN_PITCH 3 /* Bars that are closer than this would be no wider than their gaps. */
#define NOISE                                                                                      \
	1e-12 /* Values that differ by less than this part are one, but for their arithmetic. */
#define BARE_DOTS 6
#define LEAST_WIDTH 32
#define LEAST_HEIGHT 12
#define WANTED_WIDTH 64

/* The values that show, and where. */
struct plot {
	double values[LIMIT_GRAPH_VALUES + 1]; /* NAN is a gap. */
	int count;
	struct range range;
	struct rect area;
};

static void append(double *values, size_t *count, double number)
{
	if (*count == LIMIT_GRAPH_VALUES)
		memmove(values, values + 1, --*count * sizeof(*values));
	values[(*count)++] = number;
}

/* Makes the draft's value the newest of the history, which is null or a number. */
static int add_value(struct widget_draft *draft, struct value value, size_t *count)
{
	struct widget_args *args = &draft->widget.args;
	int err;

	args->value = value;
	if (value.text && strlen(value.text) > LIMIT_WIDGET_TEXT_BYTES)
		return widget_refuse_value(draft, PROBLEM_BAD_FIELD,
					   "holds text; expected a number");
	err = reading_require(draft);
	if (err < 0)
		problem_append(draft->problem, " or a list of numbers");
	else
		append(draft->scratch->values, count,
		       args->value.text ? strtod(args->value.text, NULL) : NAN);
	return err;
}

static int prepare(struct widget_draft *draft)
{
	struct widget_args *args = &draft->widget.args;
	struct range limits = { VALUE_OR(args->min, -INFINITY), VALUE_OR(args->max, INFINITY) };
	const struct value given = draft->change->args->value;
	const struct value *kept =
		given.list || given.items || !draft->old ? &given : &draft->old->args.value;
	double *values = draft->scratch->values;
	size_t count = kept->list ? kept->count : 0;
	int err = 0;

	if (count)
		memcpy(values, kept->list, count * sizeof(*values));
	if (draft->has_lapsed && kept != &given)
		append(values, &count, NAN);
	if (given.items) {
		args->value = (struct value){ 0 };
		for (size_t i = 0; i < given.count && err == 0; i++)
			err = add_value(draft, given.items[i], &count);
	} else if (!given.list && value_is_given(&given)) {
		err = add_value(draft, given, &count);
	}
	if (count || given.items) {
		args->value.list = values;
		args->value.count = count;
	}
	return err < 0 ? err : range_check(draft, limits);
}

/* An end that is not given follows the values. Bars stand on 0, or they would mislead. */
static struct range find_range(const struct widget_args *args, const struct plot *plot)
{
	double start = args->style.value == GRAPH_BARS ? 0 : NAN;
	struct range range = { start, start };

	for (int i = 0; i < plot->count; i++) {
		range.min = fmin(range.min, plot->values[i]);
		range.max = fmax(range.max, plot->values[i]);
	}
	range = (struct range){ VALUE_OR(args->min, range.min), VALUE_OR(args->max, range.max) };
	if (range.max - range.min > NOISE * fabs(range.min) || (args->min.given && args->max.given))
		return range;

	/* Nothing varies, or all lies beyond the one end that is given. */
	if (args->max.given)
		return (struct range){ range.max - 1, range.max };
	if (args->min.given || args->style.value == GRAPH_BARS)
		return (struct range){ range.min, range.min + 1 };
	return (struct range){ range.min - fabs(range.min) / 2 - 1,
			       range.min + fabs(range.min) / 2 + 1 };
}

static int height_of(const struct plot *plot, double value, int full)
{
	return lround(range_fraction(plot->range, value) * full);
}

static void paint_line(struct bitmap *bitmap, const struct plot *plot)
{
	struct rect area = plot->area;
	int bottom = area.y + area.h - 1, steps = plot->count - 1;
	struct point from = { 0 };

	if (steps == 0 && !isnan(plot->values[0]))
		draw_fill(bitmap,
			  (struct rect){ area.x,
					 bottom - height_of(plot, plot->values[0], area.h - 1),
					 area.w, 1 },
			  COLOR_ON);
	/* A line that has stopped must be seen to, however many values it has. */
	if (isnan(plot->values[steps]))
		area.w -= area.w / 8;
	for (int i = 0; steps && i <= steps; i++) {
		struct point to = { area.x + (i * (area.w - 1) + steps / 2) / steps,
				    bottom - height_of(plot, plot->values[i], area.h - 1) };

		if (!isnan(plot->values[i]))
			draw_line(bitmap, i && !isnan(plot->values[i - 1]) ? from : to, to,
				  COLOR_ON);
		from = to;
	}
}

/* Bars with gaps are as wide as each other, and end at the right edge. Others fill the width. */
static void paint_bars(struct bitmap *bitmap, const struct plot *plot)
{
	struct rect area = plot->area;
	int gap = area.w / plot->count >= GAP_MIN_PITCH;
	int width = gap ? (area.w + gap) / plot->count * plot->count : area.w;
	int left = area.x + area.w + gap - width, zero = height_of(plot, 0, area.h);

	for (int i = 0; i < plot->count; i++) {
		int start = width * i / plot->count, end = width * (i + 1) / plot->count;
		int height = height_of(plot, plot->values[i], area.h);
		struct rect bar = { left + start, area.y, end - start - gap, area.h };

		if (isnan(plot->values[i])) {
			paint_hatching(bitmap, bar);
			continue;
		}
		bar.y += area.h - MAX(height, zero);
		bar.h = abs(height - zero);
		draw_fill(bitmap, bar, COLOR_ON);
	}
}

static int64_t paint(const struct widget *widget, struct bitmap *bitmap, struct rect area,
		     struct moment now)
{
	const struct value *history = &widget->args.value;
	bool has_lapsed = !history->is_null && widget_lacks_value(widget, now.ms);
	int known = MIN((int)history->count, area.w - has_lapsed);
	struct plot plot = { .count = known + has_lapsed, .area = area };

	if (!history->count)
		return NEVER;
	memcpy(plot.values, history->list + history->count - known, known * sizeof(double));
	plot.values[known] = NAN;
	plot.range = find_range(&widget->args, &plot);
	if (widget->args.style.value == GRAPH_BARS)
		paint_bars(bitmap, &plot);
	else
		paint_line(bitmap, &plot);
	return NEVER;
}

static enum role role(const struct widget *widget)
{
	(void)widget;
	return ROLE_PLOT;
}

static struct needs measure(const struct widget *widget, const struct text_style *style,
			    struct size glass)
{
	(void)widget, (void)style;
	return (struct needs){ { BARE_DOTS, BARE_DOTS },
			       { LEAST_WIDTH, LEAST_HEIGHT },
			       { WANTED_WIDTH, MAX(glass.h / 5, LEAST_HEIGHT) } };
}

const struct widget_kind graph_kind = {
	.is_chart = true,
	.prepare = prepare,
	.paint = paint,
	.role = role,
	.measure = measure,
};
