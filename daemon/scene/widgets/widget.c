#include "daemon/scene/widgets/widget.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "daemon/scene/widgets/kind.h"
#include "protocol/field_copy.h"

/* A box has a border if something can lie within it, and a gap as well if it is roomy. */
#define BORDER_MIN_DOTS 3
#define GAP_MIN_DOTS 6

static const struct widget_kind *const kinds[] = {
	[WIDGET_LABEL] = &label_kind, [WIDGET_BAR] = &bar_kind,	    [WIDGET_GRAPH] = &graph_kind,
	[WIDGET_GAUGE] = &gauge_kind, [WIDGET_CLOCK] = &clock_kind, [WIDGET_IMAGE] = &picture_kind,
};

static const char *const required_fields[] = { "type", "x", "y", "w", "h", NULL };

static const struct command_spec *widget_schema(void)
{
	return schema_command(COMMAND_WIDGET);
}

static const char *type_word(const struct widget_args *args)
{
	return schema_choice_word(schema_find_field(widget_schema(), "type"), args->type.value);
}

static int refuse_field(const struct widget_args *args, const char *name, struct problem *problem)
{
	problem_describe(problem, PROBLEM_BAD_FIELD, name,
			 "the %s \"%s\" has no field %s; it takes ", type_word(args), args->name,
			 name);
	for (const struct field_spec *field = widget_schema()->fields; field->name; field++)
		if (field->only && schema_applies(field, type_word(args)))
			problem_append(problem, "%s, ", field->name);
	problem_append(problem, "border and invert");
	return -EINVAL;
}

static int check_complete(const struct widget_args *args, struct problem *problem)
{
	for (const char *const *name = required_fields; *name; name++) {
		const struct field_spec *field = schema_find_field(widget_schema(), *name);
		char expected[160];

		if (schema_is_given(field, args))
			continue;
		schema_describe_field(field, expected, sizeof(expected));
		return problem_set(
			problem, PROBLEM_BAD_FIELD, *name,
			"the widget \"%s\" is new, so it needs type, x, y, w and h; %s is "
			"missing (%s)",
			args->name, *name, expected);
	}
	return 0;
}

static int overlay(struct widget_args *args, const struct widget_args *change,
		   struct problem *problem)
{
	if (change->name)
		args->name = change->name;
	if (change->type.given)
		args->type = change->type;
	if (!args->type.given)
		return check_complete(args, problem);

	for (const struct field_spec *field = widget_schema()->fields; field->name; field++) {
		if (!schema_is_given(field, change))
			continue;
		if (!schema_applies(field, type_word(args)))
			return refuse_field(args, field->name, problem);
		field_copy(field, args, change);
	}
	if (args->area.x.given && args->area.y.given && args->area.w.given && args->area.h.given)
		return 0;
	return check_complete(args, problem);
}

static int finish(struct widget **widget, struct widget_draft *draft)
{
	struct tail tail = { .size = sizeof(**widget) };
	const char *text = draft->widget.args.value.text;

	if (text && strlen(text) > LIMIT_WIDGET_TEXT_BYTES)
		return problem_set(draft->problem, PROBLEM_TOO_LARGE, "value",
				   "the value of \"%s\" has %zu bytes; the limit is %d",
				   draft->widget.args.name, strlen(text), LIMIT_WIDGET_TEXT_BYTES);
	fields_keep(widget_schema()->fields, &draft->widget.args, &tail);
	*widget = malloc(tail.size);
	if (!*widget)
		return problem_no_memory(draft->problem);

	**widget = draft->widget;
	(*widget)->references = 1;
	(*widget)->bytes = tail.size;
	tail = (struct tail){ (char *)*widget, sizeof(**widget) };
	fields_keep(widget_schema()->fields, &(*widget)->args, &tail);
	return 0;
}

int widget_derive(struct widget **widget, const struct widget *old,
		  const struct widget_change *change, struct problem *problem)
{
	union widget_scratch scratch;
	struct widget_draft draft = { .change = change, .scratch = &scratch, .problem = problem };
	struct widget_args *args = &draft.widget.args;
	int err;

	if (old && VALUE_OR(change->args->type, old->args.type.value) == old->args.type.value) {
		draft.old = old;
		*args = old->args;
	} else if (old) {
		/* A change of type keeps only the box. */
		args->name = old->args.name;
		args->area = old->args.area;
	}
	draft.widget.since_ms = change->now_ms;

	err = overlay(args, change->args, problem);
	if (err == 0)
		err = kinds[args->type.value]->prepare(&draft);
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

struct rect widget_box(const struct widget *widget)
{
	const struct area *area = &widget->args.area;

	return (struct rect){ area->x.value, area->y.value, area->w.value, area->h.value };
}

size_t widget_bytes(const struct widget *widget)
{
	return widget->bytes;
}

static bool has_border(const struct widget *widget)
{
	struct rect box = widget_box(widget);

	return VALUE_OR(widget->args.border, kinds[widget->args.type.value]->border) &&
	       MIN(box.w, box.h) >= BORDER_MIN_DOTS;
}

struct rect widget_inside(const struct widget *widget)
{
	struct rect box = widget_box(widget);
	int margin = 1 + (MIN(box.w, box.h) >= GAP_MIN_DOTS);

	if (!has_border(widget))
		return box;
	/* Text would rather touch the border than be cut. */
	return rect_inset(box, margin, box.h - 2 * margin < widget->line_height ? 1 : margin);
}

int64_t widget_paint(const struct widget *widget, struct bitmap *bitmap, struct moment now)
{
	struct rect box = widget_box(widget), inside = widget_inside(widget);
	int64_t changes_ms = NEVER;

	draw_fill(bitmap, box, COLOR_OFF);
	if (rect_intersect(inside, rect_of(bitmap)).w)
		changes_ms = kinds[widget->args.type.value]->paint(widget, bitmap, inside, now);
	if (has_border(widget))
		draw_rect(bitmap, box, 0, false, COLOR_ON);
	if (widget->args.invert.value)
		draw_fill(bitmap, box, COLOR_INVERT);
	return changes_ms;
}
