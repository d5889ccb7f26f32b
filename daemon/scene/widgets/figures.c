#include "daemon/scene/widgets/figures.h"

#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "daemon/scene/widgets/reading.h"

#define TOO_WIDE "###"
#define USUAL_CHARACTERS 6
#define MAX_PLACES (BITMAP_MAX_WIDTH / 4)
#define MAX_OWN_PLACES 3 /* Of a widget that shows more than figures, and has no decimals. */

static bool add_unit(struct figures *figures, const struct widget *widget, const char *number)
{
	const char *unit = widget->args.unit ? widget->args.unit : "";

	return snprintf(figures->text, FIGURES_BYTES, "%s%s", number, unit) < FIGURES_BYTES;
}

bool figures_spell(struct figures *figures, const struct widget *widget, const char *spelt,
		   int places)
{
	char number[FIGURES_BYTES];

	if (!decimal_round(spelt, places, number, sizeof(number)))
		return false;
	/* Float noise would leave a tail of zeros. */
	if (!widget->args.decimals.given && places > 1)
		decimal_round(spelt, MAX(decimal_places(number), 1), number, sizeof(number));
	return add_unit(figures, widget, number);
}

static bool shows_spelling(const struct widget *widget)
{
	return !widget->args.decimals.given && !widget->kind->is_chart &&
	       widget->kind != &gauge_kind;
}

static int most_places(const struct widget *widget, const char *spelt)
{
	char number[FIGURES_BYTES];

	if (widget->args.decimals.given)
		return widget->args.decimals.value;
	if (shows_spelling(widget))
		return MIN(decimal_places(spelt), MAX_PLACES);
	return decimal_round(spelt, MAX_OWN_PLACES, number, sizeof(number)) ? decimal_places(number)
									    : 0;
}

static bool fit_in_font(struct figures *figures, const struct widget *widget, const char *spelt,
			struct rect area, figures_test *fits)
{
	int places;

	if (!spelt)
		return add_unit(figures, widget, NO_VALUE_TEXT) && fits(area, figures);
	if (shows_spelling(widget) && add_unit(figures, widget, spelt) && fits(area, figures))
		return true;
	if (!figures_spell(figures, widget, spelt, 0) || !fits(area, figures))
		return false;
	/* The point is narrower than a digit in some fonts. */
	places = MIN(most_places(widget, spelt), area.w / MAX(letter_width(&figures->style), 1));
	while (!figures_spell(figures, widget, spelt, places) || !fits(area, figures))
		places--;
	return true;
}

bool figures_take_smaller_font(struct text_style *style, const struct widget *widget)
{
	struct fonts *fonts = widget->config->fonts;

	if (style->scale > 1) {
		style->scale--;
		return true;
	}
	for (size_t i = 0; fonts_by_size(fonts, i + widget->placement.by_layout); i++) {
		if (font_height(fonts_by_size(fonts, i)) < font_height(style->font)) {
			style->font = fonts_by_size(fonts, i);
			return true;
		}
	}
	return false;
}

bool figures_fit(struct figures *figures, const struct widget *widget, const char *spelt,
		 struct rect area, figures_test *fits)
{
	const struct text_style own = figures->style;

	do {
		if (fit_in_font(figures, widget, spelt, area, fits))
			return true;
	} while (figures_take_smaller_font(&figures->style, widget));

	figures->style = own;
	snprintf(figures->text, FIGURES_BYTES, "%s", spelt ? TOO_WIDE : NO_VALUE_TEXT);
	do {
		if (fits(area, figures))
			return true;
	} while (figures_take_smaller_font(&figures->style, widget));
	return false;
}

bool figures_fit_box(struct rect area, const struct figures *figures)
{
	const struct text_style *style = &figures->style;
	struct size size = measure_text(figures->text, area.w, style);

	if (size.w > area.w || (style->wrap && measure_longest_word(figures->text, style) > area.w))
		return false;
	if (size.h > line_height(style))
		return size.h <= area.h;
	return font_digit_rows(style->font).height * style->scale <= area.h;
}

bool figures_cross_edge(const struct figures *figures, struct rect area,
			const struct bitmap *bitmap)
{
	const struct text_style *style = &figures->style;
	int width = measure_text(figures->text, area.w, style).w, left = area.x, right;

	if (style->align != ALIGN_LEFT)
		left += style->align == ALIGN_CENTER ? (area.w - width) / 2 : area.w - width;
	right = left + width;
	return (left < 0 && right > 0) || (left < bitmap->width && right > bitmap->width);
}

void figures_paint(const struct widget *widget, const char *spelt, struct bitmap *bitmap,
		   struct rect area, enum align align)
{
	struct rect seen = rect_intersect(area, (struct rect){ 0, area.y, bitmap->width, area.h });
	struct figures figures = { .style = widget->style };
	const struct text_style *style = &figures.style;
	struct rect box = area;
	struct digit_rows ink;

	figures.style.align = align;
	figures.style.ellipsis = false;
	if (!figures_fit(&figures, widget, spelt, area, figures_fit_box))
		figures.style.wrap = false;
	if (seen.w < area.w && figures_cross_edge(&figures, area, bitmap)) {
		figures_paint(widget, spelt, bitmap, seen, align);
		return;
	}
	ink = font_digit_rows(style->font);
	box.h = measure_text_height(figures.text, area.w, style);
	if (!style->wrap)
		box.y = centred_top(area, box.h);
	box.y = MIN(box.y, area.y + area.h - (ink.top + ink.height) * style->scale);
	box.y = MAX(box.y, area.y - ink.top * style->scale);
	draw_text_within(bitmap, area, box, figures.text, style);
}

void figures_paint_value(const struct widget *widget, struct bitmap *bitmap, struct rect area,
			 enum align align, int64_t now_ms)
{
	if (widget_lacks_value(widget, now_ms))
		figures_paint(widget, NULL, bitmap, area, align);
	else if (widget->args.value.text)
		figures_paint(widget, widget->args.value.text, bitmap, area, align);
}

static int width_of(const struct widget *widget, const struct text_style *style, const char *number)
{
	struct figures figures;

	add_unit(&figures, widget, number);
	return measure_text(figures.text, TEXT_UNBOUNDED, style).w;
}

void figures_spell_end(struct figures *figures, const struct widget *widget, double end, int places)
{
	char number[FIGURES_BYTES];

	snprintf(number, sizeof(number), "%.*f", places, end);
	add_unit(figures, widget, number);
}

static int width_of_end(const struct widget *widget, const struct text_style *style, double end,
			int places)
{
	struct figures figures;

	figures_spell_end(&figures, widget, end, places);
	return measure_text(figures.text, TEXT_UNBOUNDED, style).w;
}

int figures_width(const struct widget *widget, const struct text_style *style)
{
	const struct widget_args *args = &widget->args;
	bool has_range = widget->kind == &bar_kind || widget->kind == &gauge_kind ||
			 (args->min.given && args->max.given);
	struct range range = range_of(args);
	double span = has_range ? range.max - range.min : 100;
	int places = VALUE_OR(args->decimals, span <= 1 ? 2 : span <= 10 ? 1 : 0);
	int width = width_of(widget, style, NO_VALUE_TEXT);
	int ends =
		MAX(width_of_end(widget, style, range.min, places),
		    width_of_end(widget, style, has_range ? range.max : args->max.value, places));
	char usual[FIGURES_BYTES] = "";

	if (!has_range)
		width = width_of(widget, style,
				 memset(usual, '0', MAX(USUAL_CHARACTERS, places + 3)));
	return MAX(width, ends);
}
