#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "daemon/scene/widgets/figures.h"
#include "daemon/scene/widgets/motion.h"
#include "daemon/scene/widgets/parts.h"
#include "daemon/scene/widgets/reading.h"

#define TEXT_BYTES (LIMIT_WIDGET_TEXT_BYTES + 32) /* With the unit. */
#define FIGURES "0123456789."

#define DEFAULT_UPWARD_SPEED 5 /* A line takes far longer to read than a letter. */
#define GAP_COLUMNS 3	       /* Between the end of scrolling text and its beginning. */

#define BARE_LETTERS 2
#define LEAST_LETTERS 8
#define WANTED_LETTERS 14

static void spell(char text[TEXT_BYTES], const struct widget *widget)
{
	const struct widget_args *args = &widget->args;
	const char *value = args->value.text;
	struct figures figures;

	if (args->decimals.given && spells_number(value) &&
	    figures_spell(&figures, widget, value, args->decimals.value))
		snprintf(text, TEXT_BYTES, "%s", figures.text);
	else
		snprintf(text, TEXT_BYTES, "%s%s", value ? value : "",
			 value && args->unit ? args->unit : "");
}

/* A number is made to fit, unless the label says what else to do. "007" may be a name. */
static bool shows_number(const struct widget_args *args)
{
	return !args->overflow.given && spells_number(args->value.text) &&
	       (is_reading(args) || args->value.is_number || strchr(args->value.text, '.'));
}

/* A ticker whose readings change every second would otherwise never get past its start. */
static bool same_but_for_figures(const char *a, const char *b)
{
	for (;; a++, b++) {
		a += strspn(a, FIGURES);
		b += strspn(b, FIGURES);
		if (*a != *b || !*a)
			return *a == *b;
	}
}

static bool overflows(const struct widget *widget)
{
	struct rect area = parts_of(widget).body;

	return widget->content.w > area.w || widget->content.h > area.h;
}

/*
 * Of a tile, or of such as "1 234,56" or an address, the part that shows would be believed. Wrapped
 * text shrinks even if it must still scroll, as a word at a time cannot be read.
 */
static void shrink_to_fit(struct widget *widget, const char *text)
{
	struct text_style style = widget->style;
	struct rect body = parts_of(widget).body;

	if (!parts_may_change_font(widget) || widget->args.scale.given ||
	    widget->args.overflow.given)
		return;
	if (style.wrap) {
		while (measure_text(text, body.w, &widget->style).h > body.h &&
		       figures_take_smaller_font(&widget->style, widget))
			continue;
	} else if (is_reading(&widget->args) || widget->placement.caption_above ||
		   decimal_end(text)) {
		while (measure_text(text, body.w, &style).w > body.w)
			if (!figures_take_smaller_font(&style, widget))
				return;
		widget->style = style;
	}
}

static int prepare(struct widget_draft *draft)
{
	struct widget *widget = &draft->widget;
	const struct value *value = &widget->args.value;
	const struct widget *old = draft->old;
	char text[TEXT_BYTES];

	if (value->items || value->list)
		return widget_refuse_value(draft, PROBLEM_BAD_FIELD,
					   "is a list; expected text or a number");
	if (is_reading(&widget->args))
		reading_take(draft);
	else
		reading_drop_escapes(draft);
	if (!value->text || shows_number(&widget->args))
		return 0;

	spell(text, widget);
	shrink_to_fit(widget, text);
	parts_take_legible_font(widget, text);
	if (text[strspn(text, " \t\r\n")])
		widget->content = measure_text(text, parts_of(widget).body.w, &widget->style);
	/* A layout that is sent again passes through a box that is not the label's own. */
	if (old && old->args.value.text &&
	    same_but_for_figures(old->args.value.text, value->text) &&
	    (overflows(old) || draft->change->placement))
		widget->since_ms = old->since_ms;
	return 0;
}

static struct motion move(const struct widget *widget, int length, int room, int gap,
			  int default_speed, struct moment now)
{
	enum overflow overflow = VALUE_OR(widget->args.overflow, OVERFLOW_SCROLL);
	bool bounce = overflow == OVERFLOW_BOUNCE;

	if (length <= room || overflow == OVERFLOW_CLIP || overflow == OVERFLOW_ELLIPSIS)
		return (struct motion){ .changes_ms = NEVER };
	return motion_at(bounce ? length - room : length + gap,
			 VALUE_OR(widget->args.speed, default_speed), bounce,
			 MAX(widget->since_ms, now.turn_ms), now.ms);
}

static bool is_centred(const struct widget *widget)
{
	return !widget->style.wrap || widget->placement.by_layout;
}

static int64_t paint_text(const struct widget *widget, struct bitmap *bitmap, struct rect area,
			  struct moment now)
{
	const struct text_style *style = &widget->style;
	int line = line_height(style);
	int gap = GAP_COLUMNS * letter_width(style);
	struct size size = widget->content;
	/* What cannot move into view stays still: one line, or one wrapped letter, that is cut. */
	struct motion across =
		move(widget, style->wrap ? 0 : size.w, area.w, gap, DEFAULT_SPEED, now);
	struct motion up =
		move(widget, size.h > line ? size.h : 0, area.h, line, DEFAULT_UPWARD_SPEED, now);
	struct rect box = { area.x - across.offset, area.y - up.offset, area.w, size.h };
	char text[TEXT_BYTES];

	if (across.changes_ms != NEVER)
		box.w = size.w;
	if (is_centred(widget) && (size.h <= area.h || size.h == line))
		box.y = centred_top(area, size.h);

	spell(text, widget);
	if (across.changes_ms != NEVER && text_is_right_to_left(text)) {
		box.x = area.x + area.w - size.w + across.offset;
		across.repeat = -across.repeat;
	}
	for (int row = 0; row <= (up.repeat > 0); row++) {
		for (int column = 0; column <= (across.repeat != 0); column++) {
			struct rect copy = { box.x + column * across.repeat,
					     box.y + row * up.repeat, box.w, box.h };

			draw_text_within(bitmap, area, copy, text, style);
		}
	}
	return MIN(across.changes_ms, up.changes_ms);
}

static void paint_with_ellipsis(const struct widget *widget, struct bitmap *bitmap,
				struct rect area)
{
	struct text_style style = widget->style;
	int line = line_height(&style);
	struct rect box = area;
	char text[TEXT_BYTES];

	style.ellipsis = true;
	box.h = MIN(widget->content.h, MAX(area.h / line, 1) * line);
	if (is_centred(widget))
		box.y = centred_top(area, box.h);
	spell(text, widget);
	draw_text_within(bitmap, area, box, text, &style);
}

static int64_t paint(const struct widget *widget, struct bitmap *bitmap, struct rect area,
		     struct moment now)
{
	if (widget_lacks_value(widget, now.ms) || shows_number(&widget->args))
		figures_paint_value(widget, bitmap, area, widget->style.align, now.ms);
	else if (widget->args.overflow.value == OVERFLOW_ELLIPSIS)
		paint_with_ellipsis(widget, bitmap, area);
	else
		return paint_text(widget, bitmap, area, now);
	return NEVER;
}

static enum role role(const struct widget *widget)
{
	return is_reading(&widget->args) ? ROLE_FIGURE : ROLE_TEXT;
}

static struct needs measure(const struct widget *widget, const struct text_style *style,
			    struct size glass)
{
	int letter = letter_width(style), line = line_height(style);

	if (is_reading(&widget->args))
		return needs_exactly((struct size){ figures_width(widget, style), line });
	if (style->wrap && glass.h > 2 * line)
		return (struct needs){ { BARE_LETTERS * letter, line },
				       { LEAST_LETTERS * letter, line },
				       { LEAST_LETTERS * letter, 2 * line } };
	return (struct needs){ { BARE_LETTERS * letter, line },
			       { LEAST_LETTERS * letter, line },
			       { WANTED_LETTERS * letter, line } };
}

const struct widget_kind label_kind = {
	.prepare = prepare,
	.paint = paint,
	.role = role,
	.measure = measure,
};
