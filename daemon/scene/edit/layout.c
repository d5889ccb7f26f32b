/* The layout command, and what keeps a layout true when its widgets change. */
#include <string.h>

#include "daemon/scene/edit/handlers.h"
#include "daemon/scene/layout/arrange.h"
#include "protocol/topic.h"

static struct size glass_of(const struct call *call)
{
	const struct module *module = call->scene->config->module;

	return (struct size){ module->width, module->height };
}

int edit_remove_widget(const struct call *call, struct screen *screen, size_t index)
{
	if (widget_placement(screen->widgets[index])->by_layout) {
		struct layout *layout = layout_without(screen->layout, index);

		if (!layout)
			return problem_no_memory(call->problem);
		layout_unref(screen->layout);
		screen->layout = layout;
	}
	screen_remove_widget(screen, index);
	return 0;
}

static int count_items(const struct call *call, const struct layout *layout)
{
	call->edit->items_laid_out += layout->count - 1;
	if (call->edit->items_laid_out <= LIMIT_BATCH_LAYOUT_ITEMS)
		return 0;
	return problem_set(call->problem, PROBLEM_TOO_LARGE, NULL,
			   "the batch lays out more than the limit of %d items; a change to more "
			   "than a widget's value lays out all on its screen again",
			   LIMIT_BATCH_LAYOUT_ITEMS);
}

int edit_lay_out(const struct call *call, struct screen *screen)
{
	struct placement placements[LIMIT_LAYOUT_ITEMS];
	struct arrangement arrangement = {
		.layout = screen->layout,
		.widgets = screen->widgets,
		.glass = glass_of(call),
		.fonts = call->scene->config->fonts,
		.makes_do = call->edit->restores,
		.placements = placements,
	};
	int err;

	if (screen->layout && !screen->layout->widget_count) {
		layout_unref(screen->layout);
		screen->layout = NULL;
	}
	screen->pages = 1;
	if (!screen->layout)
		return 0;
	err = count_items(call, screen->layout);
	if (err == 0)
		err = layout_arrange(&arrangement, call->problem);
	for (size_t i = 0; err == 0 && i < screen->layout->widget_count; i++) {
		struct widget *widget;

		err = edit_derive_widget(call, &widget, screen->widgets[i],
					 (struct widget_change){ &(struct widget_args){ 0 },
								 .placement = &placements[i] });
		if (err == 0)
			screen_put_widget(screen, i, widget);
	}
	screen->pages = arrangement.pages;
	return err;
}

/*
 * One without a name goes by its place: if it follows the same topic, or if its type is one whose
 * value is replaced. That keeps its text moving, or a menu in its place, when the same layout comes
 * again.
 */
static bool goes_by_place(const struct widget_args *args, const struct widget_args *old)
{
	enum widget_type type = args->type.value;
	bool is_replaced = type == WIDGET_MENU || (value_is_given(&args->value) &&
						   (type == WIDGET_LABEL || type == WIDGET_TABLE));

	if (topic_is_given(args) && topic_is_same_source(args, old))
		return true;
	return is_replaced && !old->name && !topic_is_given(args);
}

static const struct widget *find_old(const struct screen *screen, const struct widget_args *args,
				     size_t index)
{
	enum widget_type type = args->type.value;
	const struct widget *old = NULL;

	if (args->name && screen_find_widget(screen, args->name) >= 0)
		old = screen->widgets[screen_find_widget(screen, args->name)];
	else if (!args->name && index < screen->widget_count &&
		 goes_by_place(args, widget_args(screen->widgets[index])))
		old = screen->widgets[index];
	return old && widget_args(old)->type.value == (int)type ? old : NULL;
}

static int check_item(const struct widget_args *const *items, size_t index, struct problem *problem)
{
	const char *name = items[index]->name;

	if (items[index]->remove)
		return problem_set(problem, PROBLEM_BAD_FIELD, "remove",
				   "an item cannot be removed; leave it out");
	for (size_t i = 0; name && i < index; i++)
		if (items[i]->name && strcmp(items[i]->name, name) == 0)
			return problem_set(problem, PROBLEM_BAD_FIELD, "name",
					   "an earlier widget has the name \"%s\"", name);
	return 0;
}

/* It has the whole glass for now, and no new value. */
static int make_widget(const struct call *call, const struct widget_args *item, size_t index,
		       struct widget **widget)
{
	struct size glass = glass_of(call);
	struct placement placement = {
		.by_layout = true,
		.box = { 0, 0, glass.w, glass.h },
		.caption_font = fonts_find(call->scene->config->fonts, FONT_DEFAULT),
	};
	struct widget_args args = *item;

	args.type.given = true;
	args.value = (struct value){ 0 };
	args.data = (struct bytes){ 0 };
	return edit_derive_widget(
		call, widget, find_old(call->screen, item, index),
		(struct widget_change){ &args, .replaces = true, .placement = &placement });
}

static int replace_widgets(const struct call *call, struct layout *layout,
			   const struct widget_args *const *items)
{
	struct widget *widgets[LIMIT_LAYOUT_ITEMS];
	struct screen *screen = call->screen;

	for (size_t made = 0; made < layout->widget_count; made++) {
		int err = check_item(items, made, call->problem);

		if (err == 0)
			err = make_widget(call, items[made], made, &widgets[made]);
		if (err < 0) {
			layout_blame(layout, layout_node_of_widget(layout, made), call->problem);
			while (made > 0)
				widget_unref(widgets[--made]);
			return err;
		}
	}
	while (screen->widget_count)
		screen_remove_widget(screen, screen->widget_count - 1);
	for (size_t i = 0; i < layout->widget_count; i++)
		screen_put_widget(screen, i, widgets[i]);
	layout_unref(screen->layout);
	screen->layout = layout_ref(layout);
	return edit_lay_out(call, screen);
}

/* Values come last, as a picture is decoded for its box. */
static int give_value(const struct call *call, const struct widget_args *item, size_t index)
{
	const struct widget_args args = { .value = item->value,
					  .data = item->data,
					  .format = item->format };

	if ((!value_is_given(&item->value) && !item->data.at) ||
	    ((item->name || topic_is_given(item)) && widget_was_set(call->screen->widgets[index])))
		return 0;
	return edit_change_widget(call, call->screen, index, &args);
}

int edit_layout(const struct call *call)
{
	const struct widget_args *items[LIMIT_LAYOUT_ITEMS];
	struct edit *edit = call->edit;
	struct layout *layout;
	int err = layout_new(&layout, &call->command->layout, items, call->problem);

	if (err < 0)
		return err;
	if (!edit->image)
		err = replace_widgets(call, layout, items);
	while (err == 0 && edit->values_done < layout->widget_count) {
		err = give_value(call, items[edit->values_done], edit->values_done);
		if (err == 0)
			edit->values_done++;
		else if (err != -EAGAIN && err != -EBUSY)
			layout_blame(layout, layout_node_of_widget(layout, edit->values_done),
				     call->problem);
	}
	layout_unref(layout);
	return err < 0 ? err : edit_check_memory(call);
}
