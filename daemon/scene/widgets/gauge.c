/* An arc that fills clockwise, round the value in figures. */
#include <math.h>
#include <sys/param.h>

#include "common/array.h"
#include "daemon/scene/widgets/figures.h"
#include "daemon/scene/widgets/parts.h"
#include "daemon/scene/widgets/reading.h"

/* The arc is symmetric about the vertical. Lengths are in dots, from the bitmap's corner. */
struct dial {
	double x, y, outer, inner;
	double reach; /* The angle from the top to either end. */
	int bottom;
};

/* Three quarters of a circle, or half of one where that makes it much larger. */
static struct dial dial_in(struct rect area)
{
	int half = MIN(area.w, 2 * area.h), most = MIN(area.w, (int)(area.h * 2 / (1 + M_SQRT1_2)));
	bool is_round = 4 * most >= 3 * half;
	int diameter = is_round ? most : half;
	int height = is_round ? (int)ceil(diameter * (1 + M_SQRT1_2) / 2) : (diameter + 1) / 2;
	int left = area.x + (area.w - diameter) / 2, top = area.y + (area.h - height) / 2;
	int thickness = MAX(diameter / 10, diameter >= 32 ? 4 : diameter >= 16 ? 3 : 2);

	return (struct dial){
		.x = left + diameter / 2.0,
		.y = top + diameter / 2.0,
		.outer = diameter / 2.0,
		.inner = MAX(diameter / 2.0 - thickness, 0),
		.reach = is_round ? 0.75 * M_PI : 0.5 * M_PI,
		.bottom = top + height,
	};
}

/* Where a reading of this size goes: at the centre of a round dial, or the foot of a half. */
static struct rect reading_box(const struct dial *dial, struct size size)
{
	int top = MIN((int)lround(dial->y - size.h / 2.0) + 1, dial->bottom - size.h + size.h / 8);

	return (struct rect){ (int)ceil(dial->x - size.w / 2.0), top, size.w, size.h };
}

static bool fits_within_arc(const struct dial *dial, struct size size)
{
	struct rect box = reading_box(dial, size);
	int blank_rows = box.h / 8; /* Above the figures. */

	return hypot(box.w / 2.0, dial->y - box.y - blank_rows) <= dial->inner;
}

static struct size size_of(const struct figures *figures)
{
	return measure_text(figures->text, TEXT_UNBOUNDED, &figures->style);
}

static bool fits_dial(struct rect area, const struct figures *figures)
{
	struct dial dial = dial_in(area);

	return fits_within_arc(&dial, size_of(figures));
}

static bool fits_over_dial(struct rect area, const struct figures *figures)
{
	struct dial dial = dial_in(area);
	struct rect box = reading_box(&dial, size_of(figures));

	return box.w <= area.w && box.y >= area.y;
}

/* Whether the widest readings of the range fit, with this many decimals. */
static bool range_fits(const struct widget *widget, struct font *font, int decimals)
{
	struct range range = range_of(&widget->args);
	const double widest[] = { range.min, range.max - pow(10, -decimals), range.max };
	const int places[] = { decimals, decimals, widget->args.decimals.given ? decimals : 0 };
	struct figures figures = { .style = { .font = font, .scale = 1 } };
	struct rect area = parts_of(widget).body;

	for (size_t i = 0; i < ARRAY_SIZE(widest); i++) {
		figures_spell_end(&figures, widget, widest[i], places[i]);
		if (!fits_dial(area, &figures))
			return false;
	}
	return true;
}

/*
 * The largest that shows the whole range to three figures, so that the font does not change with
 * the value. Decimals go before the figures get smaller than the default.
 */
static void choose_font(struct widget *widget, struct fonts *fonts)
{
	struct range range = range_of(&widget->args);
	double span = range.max - range.min;
	int decimals = span <= 10 ? 2 : span <= 100 ? 1 : 0;

	for (size_t i = 0; fonts_by_size(fonts, i); i++) {
		widget->style.font = fonts_by_size(fonts, i);
		if (widget->style.font == fonts_find(fonts, FONT_DEFAULT))
			decimals = MAX(decimals - 1, 0);
		if (range_fits(widget, widget->style.font,
			       VALUE_OR(widget->args.decimals, decimals)))
			return;
	}
}

static int prepare(struct widget_draft *draft)
{
	struct widget *widget = &draft->widget;
	int err = reading_require(draft);

	if (err == 0)
		err = range_check(draft, range_of(&widget->args));
	if (draft->keeps_look)
		widget->style = draft->old->style;
	else if (err == 0 && !widget->args.font && !widget->placement.by_layout)
		choose_font(widget, widget->config->fonts);
	return err;
}

/* The dots of a row that are in the left (-1) or right (1) half of the arc. */
static struct rect half_row(const struct dial *dial, int y, int side)
{
	double dy = dial->y - y - 0.5;
	double far = sqrt(fmax(dial->outer * dial->outer - dy * dy, 0));
	double near = fmax(sqrt(fmax(dial->inner * dial->inner - dy * dy, 0)), -dy);
	int first = (int)ceil(dial->x - 0.5 + (side < 0 ? -far : near));
	int last = (int)floor(dial->x - 0.5 + (side < 0 ? -near : far));

	if (fabs(dy) > dial->outer || (dy < 0 && dial->reach <= M_PI_2))
		return (struct rect){ 0 };
	return (struct rect){ first, y, MAX(last - first + 1, 0), 1 };
}

/* Those of them that are not on its outline. */
static struct rect hollow_of(const struct dial *dial, int y, int side)
{
	struct rect row = half_row(dial, y, side), hollow = rect_inset(row, 1, 0);

	/* Above the hole, the halves meet. */
	if (row.w && dial->y - y - 0.5 >= dial->inner)
		hollow = (struct rect){ row.x + (side < 0), y, row.w - 1, 1 };
	for (int step = -1; step <= 1; step += 2) {
		row = half_row(dial, y + step, side);
		row.y = y;
		hollow = rect_intersect(hollow, row);
	}
	return hollow;
}

static bool is_beyond(const struct dial *dial, int x, int y, double angle)
{
	return atan2(x + 0.5 - dial->x, dial->y - y - 0.5) > angle;
}

/* The angle only rises or only falls along half a row, so its ends often speak for all of it. */
static void clear_beyond(struct bitmap *bitmap, const struct dial *dial, struct rect row,
			 double angle)
{
	bool first = is_beyond(dial, row.x, row.y, angle);
	bool last = is_beyond(dial, row.x + row.w - 1, row.y, angle);

	if (first && last)
		draw_fill(bitmap, row, COLOR_OFF);
	for (int x = row.x; first != last && x < row.x + row.w; x++)
		if (is_beyond(dial, x, row.y, angle))
			draw_fill(bitmap, (struct rect){ x, row.y, 1, 1 }, COLOR_OFF);
}

/* The arc is solid up to the value. Beyond it, it is an outline if it is thick enough for one. */
static void paint_arc(struct bitmap *bitmap, struct rect area, double fraction)
{
	struct dial dial = dial_in(area);
	bool outlined = dial.outer - dial.inner >= 3;

	for (int y = area.y; y < area.y + area.h; y++) {
		for (int side = -1; side <= 1; side += 2) {
			struct rect row = half_row(&dial, y, side);

			draw_fill(bitmap, row, COLOR_ON);
			clear_beyond(bitmap, &dial, outlined ? hollow_of(&dial, y, side) : row,
				     (2 * fraction - 1) * dial.reach);
		}
	}
}

/* Only a dial that is too small for its own range has figures over its arc. */
static void paint_reading(struct bitmap *bitmap, struct rect area, const struct widget *widget,
			  const char *spelt)
{
	struct figures figures = { .style = { .font = widget->style.font,
					      .scale = widget->style.scale } };
	bool has_room = range_fits(widget, fonts_find(widget->config->fonts, "tiny"), 0);
	struct dial dial = dial_in(area);
	struct rect box;

	if (!figures_fit(&figures, widget, spelt, area, has_room ? fits_dial : fits_over_dial) &&
	    !fits_over_dial(area, &figures))
		return;
	box = reading_box(&dial, size_of(&figures));
	if (!fits_dial(area, &figures))
		draw_fill(bitmap, rect_intersect(rect_inset(box, -1, 0), area), COLOR_OFF);
	if (figures_cross_edge(&figures, box, bitmap))
		figures_paint(widget, spelt, bitmap,
			      rect_intersect(rect_intersect(box, area), rect_of(bitmap)),
			      ALIGN_CENTER);
	else
		draw_text_within(bitmap, area, box, figures.text, &figures.style);
}

static int64_t paint(const struct widget *widget, struct bitmap *bitmap, struct rect area,
		     struct moment now)
{
	paint_arc(bitmap, area, reading_fraction(widget, now.ms));
	if (widget_lacks_value(widget, now.ms))
		paint_reading(bitmap, area, widget, NULL);
	else if (widget->args.value.text)
		paint_reading(bitmap, area, widget, widget->args.value.text);
	return NEVER;
}

static enum role role(const struct widget *widget)
{
	(void)widget;
	return ROLE_DIAL;
}

/* The least half circle that holds the figures, with a dot to spare for one that is rounder. */
static struct needs measure(const struct widget *widget, const struct text_style *style,
			    struct size glass)
{
	struct size figures = { figures_width(widget, style) + 2, line_height(style) };
	int radius = figures.w / 2;
	struct dial dial;

	(void)glass;
	do {
		radius++;
		dial = dial_in((struct rect){ 0, 0, 2 * radius, radius });
	} while (!fits_within_arc(&dial, figures));
	return needs_exactly((struct size){ 2 * radius, radius });
}

const struct widget_kind gauge_kind = {
	.prepare = prepare,
	.paint = paint,
	.role = role,
	.measure = measure,
};
