#include "daemon/scene/widgets/widget.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "common/log.h"
#include "daemon/scene/widgets/caption.h"
#include "daemon/scene/widgets/figures.h"
#include "daemon/scene/widgets/parts.h"
#include "daemon/scene/widgets/reading.h"
#include "daemon/scene/widgets/source.h"
#include "protocol/field_copy.h"

#define FIXED_BYTES 256 /* What the struct counts for, whatever the machine and the release. */

static const struct widget_kind *const kinds[] = {
	[WIDGET_LABEL] = &label_kind, [WIDGET_BAR] = &bar_kind,	    [WIDGET_GRAPH] = &graph_kind,
	[WIDGET_GAUGE] = &gauge_kind, [WIDGET_CLOCK] = &clock_kind, [WIDGET_IMAGE] = &picture_kind,
	[WIDGET_ICON] = &icon_kind,   [WIDGET_TABLE] = &table_kind, [WIDGET_LOG] = &log_kind,
	[WIDGET_MENU] = &menu_kind,
};

static const struct command_spec *widget_schema(void)
{
	return schema_command(COMMAND_WIDGET);
}

const char *widget_type_name(const struct widget *widget)
{
	return schema_choice_word(schema_find_field(widget_schema(), "type"),
				  widget->args.type.value);
}

int widget_refuse_value(const struct widget_draft *draft, enum problem_code code,
			const char *format, ...)
{
	const char *name = draft->widget.args.name;
	char rest[sizeof(draft->problem->message)];
	va_list args;

	va_start(args, format);
	vsnprintf(rest, sizeof(rest), format, args);
	va_end(args);
	if (!name)
		return problem_set(draft->problem, code, "value", "the value %s", rest);
	return problem_set(draft->problem, code, "value", "the value of \"%s\" %s", name, rest);
}

static int refuse_field(const struct widget *widget, const char *name, struct problem *problem)
{
	const char *type = widget_type_name(widget);

	problem_describe(problem, PROBLEM_BAD_FIELD, name, "the %s ", type);
	if (widget->args.name)
		problem_append(problem, "\"%s\" ", widget->args.name);
	problem_append(problem, "has no field %s; it takes ", name);
	for (const struct field_spec *field = widget_schema()->fields; field->name; field++)
		if (field->only && schema_applies(field, type))
			problem_append(problem, "%s, ", field->name);
	problem_append(problem, "border and invert");
	return -EINVAL;
}

/* Without a layout it needs its type and box; in one it may have no box. */
static int check_box(const struct widget *widget, struct problem *problem)
{
	static const char *const names[] = { "type", "x", "y", "w", "h", NULL };
	bool by_layout = widget->placement.by_layout;

	for (const char *const *name = names + by_layout; *name; name++) {
		const struct field_spec *field = schema_find_field(widget_schema(), *name);
		char expected[160];

		if (schema_is_given(field, &widget->args) != by_layout)
			continue;
		if (by_layout)
			return problem_set(
				problem, PROBLEM_BAD_FIELD, *name,
				"a widget in a layout has no %s; give its item a size or grow",
				*name);
		schema_describe_field(field, expected, sizeof(expected));
		return problem_set(
			problem, PROBLEM_BAD_FIELD, *name,
			"the widget \"%s\" is new, so it needs type, x, y, w and h; %s is "
			"missing (%s)",
			widget->args.name, *name, expected);
	}
	return 0;
}

static int overlay(struct widget *widget, const struct widget_args *change, struct problem *problem)
{
	struct widget_args *args = &widget->args;

	if (change->name)
		args->name = change->name;
	if (change->type.given)
		args->type = change->type;
	if (!args->type.given && !widget->placement.by_layout)
		return check_box(widget, problem);

	for (const struct field_spec *field = widget_schema()->fields; field->name; field++) {
		if (!schema_is_given(field, change))
			continue;
		if (field->only && !schema_applies(field, widget_type_name(widget)))
			return refuse_field(widget, field->name, problem);
		field_copy(field, args, change);
	}
	args->min.given &= !isnan(args->min.value);
	args->max.given &= !isnan(args->max.value);
	widget->kind = kinds[args->type.value];
	return 0;
}

bool widget_args_are_only_a_value(const struct widget_args *args)
{
	struct widget_args rest = *args;

	if (args->data.at || args->value.text)
		rest.format = NULL; /* It belongs to the picture. */
	rest.name = NULL;
	rest.value = (struct value){ 0 };
	rest.data = (struct bytes){ 0 };
	for (const struct field_spec *field = widget_schema()->fields; field->name; field++)
		if (schema_is_given(field, &rest))
			return false;
	return true;
}

bool widget_was_set(const struct widget *widget)
{
	return value_is_given(&widget->args.value) || widget->args.data.at;
}

/* When its value goes stale, or NEVER. */
static int64_t lapse_ms(const struct widget *widget)
{
	const struct widget_args *args = &widget->args;

	if (args->stale.value == 0 || args->value.is_null || !widget_was_set(widget))
		return NEVER;
	return widget->valued_ms + (int64_t)ceil(args->stale.value * 1000);
}

bool widget_lacks_value(const struct widget *widget, int64_t now_ms)
{
	if (!widget_was_set(widget) || (widget->args.value.list && !widget->args.value.count))
		return widget->placement.by_layout && is_reading(&widget->args);
	return widget->args.value.is_null || now_ms >= lapse_ms(widget);
}

static void inherit(struct widget_draft *draft, const struct widget *old)
{
	const struct widget_change *change = draft->change;
	struct widget *widget = &draft->widget;

	widget->placement = old->placement;
	widget->args.name = old->args.name;
	widget->args.area = old->args.area;
	if (VALUE_OR(change->args->type, old->args.type.value) != old->args.type.value)
		return;

	draft->old = old;
	draft->keeps_look = !change->placement && widget_args_are_only_a_value(change->args);
	draft->has_lapsed = change->now_ms >= lapse_ms(old);
	widget->valued_ms = old->valued_ms;
	widget->args =
		change->replaces ? (struct widget_args){ .value = old->args.value } : old->args;
	if (draft->has_lapsed)
		widget->args.value = (struct value){ .is_null = true };
}

/* It looks a name up only when that is new, so that a missing font stops no values. */
static int find_icon(struct widget_draft *draft, const char *field, const char *name, bool is_new)
{
	struct widget *widget = &draft->widget;

	if (!name || !*name)
		return 0;
	if (is_new && !draft->change->restores)
		return icons_find(widget->config->icons, name, field, &widget->icon,
				  draft->problem);
	widget->icon = icons_recall(widget->config->icons, name);
	return 0;
}

struct text_style widget_style(const struct widget *widget, const struct placement *placement)
{
	const struct widget_args *args = &widget->args;
	struct text_style style = {
		.font = placement->font,
		.scale = placement->scale,
		.align = VALUE_OR(args->align, (int)placement->align),
		.wrap = args->wrap.value,
	};

	if (args->font || !style.font || (args->scale.given && widget->kind != &picture_kind)) {
		struct font *own =
			args->font ? fonts_find(widget->config->fonts, args->font) : NULL;

		style.font = own ? own : fonts_find(widget->config->fonts, FONT_DEFAULT);
		style.scale = widget->kind == &picture_kind ? 1 : VALUE_OR(args->scale, 1);
	}
	return style;
}

/* A saved layout is one request, and must not be lost for the font of one item. */
static int find_font(struct widget_draft *draft)
{
	struct widget *widget = &draft->widget;
	const char *name = widget->args.font;

	if (!widget->placement.by_layout || (draft->change->args->font && !draft->change->restores))
		return fonts_require(widget->config->fonts, name, &widget->style.font,
				     draft->problem);
	if (draft->change->args->font && !fonts_find(widget->config->fonts, name))
		log_warning("a saved layout names the font \"%s\", which is gone; \"%s\" stands in",
			    name, FONT_DEFAULT);
	return 0;
}

static int prepare(struct widget_draft *draft)
{
	const struct widget_args *change = draft->change->args;
	struct widget *widget = &draft->widget;
	const struct value *value = &widget->args.value;
	int err = find_font(draft);

	if (err == 0)
		err = find_icon(draft, "icon", widget->args.icon, change->icon);
	if (err == 0)
		err = source_check(draft);
	if (err < 0)
		return err;
	if (value->text && strlen(value->text) > LIMIT_WIDGET_TEXT_BYTES)
		return widget_refuse_value(draft, PROBLEM_TOO_LARGE,
					   "has %zu bytes; the limit is %d", strlen(value->text),
					   LIMIT_WIDGET_TEXT_BYTES);
	if (value_is_given(&change->value) || draft->change->image)
		widget->valued_ms = draft->change->now_ms;

	if (!widget->placement.by_layout && !draft->keeps_look)
		parts_place_in_own_box(widget);
	widget->style = widget_style(widget, &widget->placement);
	err = widget->kind->prepare(draft);
	if (err == 0 && widget->kind == &icon_kind)
		err = find_icon(draft, "value", value->text, change->value.text);
	return err;
}

static int finish(struct widget **widget, struct widget_draft *draft)
{
	struct tail tail = { .size = sizeof(**widget) };

	fields_keep(widget_schema()->fields, &draft->widget.args, &tail);
	*widget = malloc(tail.size);
	if (!*widget)
		return problem_no_memory(draft->problem);

	**widget = draft->widget;
	(*widget)->references = 1;
	(*widget)->bytes = FIXED_BYTES + tail.size - sizeof(**widget);
	tail = (struct tail){ (char *)*widget, sizeof(**widget) };
	fields_keep(widget_schema()->fields, &(*widget)->args, &tail);
	return 0;
}

int widget_derive(struct widget **widget, const struct widget *old,
		  const struct widget_change *change, struct problem *problem)
{
	struct widget_scratch scratch;
	struct widget_draft draft = {
		.widget = { .config = change->config, .since_ms = change->now_ms },
		.change = change,
		.scratch = &scratch,
		.problem = problem,
	};
	int err;

	if (old)
		inherit(&draft, old);
	if (change->placement)
		draft.widget.placement = *change->placement;
	err = overlay(&draft.widget, change->args, problem);
	if (err == 0 && !draft.keeps_look)
		err = check_box(&draft.widget, problem);
	if (err == 0)
		err = prepare(&draft);
	return err < 0 ? err : finish(widget, &draft);
}

struct widget *widget_ref(struct widget *widget)
{
	widget->references++;
	return widget;
}

void widget_unref(struct widget *widget)
{
	if (widget && --widget->references == 0)
		free(widget);
}

const struct widget_args *widget_args(const struct widget *widget)
{
	return &widget->args;
}

const struct placement *widget_placement(const struct widget *widget)
{
	return &widget->placement;
}

struct rect widget_box(const struct widget *widget)
{
	return widget->placement.box;
}

size_t widget_bytes(const struct widget *widget)
{
	return widget->bytes;
}

struct value widget_value(const struct widget *widget, int64_t now_ms,
			  char text[DECIMAL_SPELT_BYTES])
{
	const struct value *value = &widget->args.value;

	if (widget_lacks_value(widget, now_ms) || !(value->text || value->items))
		return (struct value){ .is_null = true };
	if (!is_reading(&widget->args) || !spells_number(value->text))
		return (struct value){ value->text, .items = value->items, .count = value->count };
	decimal_spell(strtod(value->text, NULL), text);
	return (struct value){ text, .is_number = true };
}

/* An icon with no title stays with a number that a layout has put at the right. */
static struct rect caption_area(const struct widget *widget, const struct parts *parts,
				int64_t now_ms)
{
	const struct widget_args *args = &widget->args;
	const char *spelt = widget_lacks_value(widget, now_ms) ? NULL : args->value.text;
	struct figures figures = { .style = widget->style };
	struct rect area = parts->caption;

	if (widget->kind == &label_kind && is_reading(args) && !has_title(widget) &&
	    widget->placement.align == ALIGN_RIGHT && !args->align.given && !args->overflow.given &&
	    (!spelt || spells_number(spelt)) &&
	    figures_fit(&figures, widget, spelt, parts->body, figures_fit_box))
		area.x +=
			parts->body.w - measure_text(figures.text, parts->body.w, &figures.style).w;
	return area;
}

int64_t widget_paint(const struct widget *widget, struct bitmap *bitmap, struct moment now)
{
	struct parts parts = parts_of(widget);
	int64_t changes_ms = NEVER;

	draw_fill(bitmap, widget_box(widget), COLOR_OFF);
	if (rect_intersect(parts.body, rect_of(bitmap)).w)
		changes_ms = widget->kind->paint(widget, bitmap, parts.body, now);
	if (parts.caption.w)
		caption_paint(widget, bitmap, caption_area(widget, &parts, now.ms));
	if (parts.figures.w)
		figures_paint_value(widget, bitmap, parts.figures,
				    parts.figures.y > parts.body.y ? ALIGN_CENTER : ALIGN_RIGHT,
				    now.ms);
	if (parts.border.w)
		draw_rect(bitmap, parts.border, 0, false, COLOR_ON);
	if (widget->args.invert.value)
		draw_fill(bitmap, widget_box(widget), COLOR_INVERT);
	return now.ms < lapse_ms(widget) ? MIN(changes_ms, lapse_ms(widget)) : changes_ms;
}
