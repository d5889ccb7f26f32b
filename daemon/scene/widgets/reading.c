#include "daemon/scene/widgets/reading.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "common/array.h"
#include "common/escape.h"

#define SPACES " \t\r\n"
#define HATCH_PITCH 4

bool has_unit_or_decimals(const struct widget_args *args)
{
	return (args->unit && *args->unit) || args->decimals.given;
}

bool is_reading(const struct widget_args *args)
{
	enum widget_type type = args->type.value;

	return type == WIDGET_BAR || type == WIDGET_GRAPH || type == WIDGET_GAUGE ||
	       has_unit_or_decimals(args);
}

/* Typesetters put a space that does not break, or a thin one, before a unit. */
static const char *skip_spaces(const char *at)
{
	for (;;) {
		at += strspn(at, SPACES);
		if (strncmp(at, "\u00a0", 2) == 0)
			at += 2;
		else if (strncmp(at, "\u202f", 3) == 0 || strncmp(at, "\u2009", 3) == 0)
			at += 3;
		else
			return at;
	}
}

bool spells_number(const char *text)
{
	const char *end = text ? decimal_end(text) : NULL;

	return end && !end[strspn(end, SPACES)];
}

bool spells_no_value(const char *text)
{
	static const char *const words[] = { "",     "unavailable", "unknown", "none",
					     "null", "nan",	    "-nan",    "n/a" };

	text = skip_spaces(text);
	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		if (strncasecmp(text, words[i], strlen(words[i])) == 0 &&
		    !*skip_spaces(text + strlen(words[i])))
			return true;
	return false;
}

static bool is_unit(const char *text, const char *unit)
{
	for (unit = skip_spaces(unit); *skip_spaces(unit); unit++, text++)
		if (*text != *unit)
			return false;
	return !*skip_spaces(text);
}

const char *reading_end(const char *text, const char *unit)
{
	const char *end = decimal_end(text), *rest = end ? skip_spaces(end) : NULL;

	return rest && (!*rest || is_unit(rest, "%") || (unit && is_unit(rest, unit))) ? end : NULL;
}

void reading_drop_escapes(struct widget_draft *draft)
{
	struct value *value = &draft->widget.args.value;
	enum escape_state state = ESCAPE_NONE;
	char *end = draft->scratch->text;

	if (!value->text)
		return;
	for (const char *at = value->text; *at; at++)
		if (!escape_takes(&state, *at))
			*end++ = *at;
	*end = '\0';
	value->text = draft->scratch->text;
}

bool reading_take(struct widget_draft *draft)
{
	struct value *value = &draft->widget.args.value;
	const char *end;

	if (!value->text)
		return true;
	reading_drop_escapes(draft);
	if (spells_no_value(value->text)) {
		*value = (struct value){ .is_null = true };
		return true;
	}
	end = reading_end(value->text, draft->widget.args.unit);
	if (end)
		draft->scratch->text[end - value->text] = '\0';
	return end;
}

int reading_require(struct widget_draft *draft)
{
	const struct value *value = &draft->widget.args.value;

	if (value->items || value->list)
		return widget_refuse_value(draft, PROBLEM_BAD_FIELD,
					   "is a list; expected a number");
	if (!reading_take(draft))
		return widget_refuse_value(draft, PROBLEM_BAD_FIELD,
					   "is \"%.40s\"; expected a number", value->text);
	return 0;
}

struct range range_of(const struct widget_args *args)
{
	return (struct range){ VALUE_OR(args->min, 0), VALUE_OR(args->max, 100) };
}

double range_fraction(struct range range, double value)
{
	/* The difference of two halves cannot overflow. */
	double fraction = (value / 2 - range.min / 2) / (range.max / 2 - range.min / 2);

	return fmin(fmax(fraction, 0), 1);
}

int range_check(const struct widget_draft *draft, struct range range)
{
	const char *name = draft->widget.args.name;

	if (range.min < range.max)
		return 0;
	return problem_set(draft->problem, PROBLEM_BAD_FIELD,
			   draft->change->args->max.given ? "max" : "min",
			   "\"%s\" would have min %g and max %g; min must be below max",
			   name ? name : widget_type_name(&draft->widget), range.min, range.max);
}

double reading_fraction(const struct widget *widget, int64_t now_ms)
{
	const char *spelt = widget->args.value.text;

	if (!spelt || widget_lacks_value(widget, now_ms))
		return 0;
	return range_fraction(range_of(&widget->args), strtod(spelt, NULL));
}

void paint_hatching(struct bitmap *bitmap, struct rect area)
{
	area = rect_intersect(area, rect_of(bitmap));
	for (int y = area.y; y < area.y + area.h; y++) {
		int first = area.x + (HATCH_PITCH - (area.x + y) % HATCH_PITCH) % HATCH_PITCH;

		for (int x = first; x < area.x + area.w; x += HATCH_PITCH)
			bitmap_set(bitmap, x, y, true);
	}
}
