/* The commands that make, change and remove widgets. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/suggest.h"
#include "daemon/scene/edit/handlers.h"
#include "daemon/scene/widgets/picture.h"
#include "protocol/base64.h"
#include "protocol/topic.h"

static int no_such_widget(const struct call *call, const char *field, const char *name)
{
	const struct screen *own = scene_find(call->scene, call->command->screen_name);
	struct suggestion suggestion = { .word = name };

	problem_describe(call->problem, PROBLEM_NOT_FOUND, field,
			 "there is no widget \"%.64s\" on the screen \"%s\"", name,
			 own ? own->name : call->command->screen_name);
	for (size_t i = 0; i < call->scene->screen_count; i++) {
		const struct screen *other = call->scene->screens[i];

		if (screen_find_widget(other, name) >= 0) {
			problem_append(call->problem, "; the screen \"%s\" has one", other->name);
			return -EINVAL;
		}
	}
	for (size_t i = 0; own && i < own->widget_count; i++)
		if (widget_args(own->widgets[i])->name)
			suggestion_consider(&suggestion, widget_args(own->widgets[i])->name);
	if (suggestion.best)
		problem_append(call->problem, "; did you mean \"%s\"?", suggestion.best);
	return -EINVAL;
}

/* An image widget's file comes as data or, since set has no other way, as its value. */
static int find_file(const struct call *call, const struct widget_args *args, struct bytes *file)
{
	struct edit *edit = call->edit;

	*file = args->data;
	if (edit->image || !args->value.text)
		return 0;
	if (args->data.at)
		return problem_set(call->problem, PROBLEM_BAD_FIELD, "value",
				   "give the image as data or as value, not as both");
	edit->image_file = malloc(strlen(args->value.text) + 1);
	if (!edit->image_file)
		return problem_no_memory(call->problem);
	return base64_decode_field(args->value.text, "value", edit->image_file, file,
				   call->problem);
}

int edit_derive_widget(const struct call *call, struct widget **widget, const struct widget *old,
		       struct widget_change change)
{
	change.config = call->scene->config;
	change.now_ms = call->edit->now_ms;
	change.restores = call->edit->restores;
	return widget_derive(widget, old, &change, call->problem);
}

/* The widget is first made without the picture, to learn what room it has for one. */
static int decode_picture(const struct call *call, const struct widget_args *args,
			  const struct widget *old)
{
	struct widget_args frame = *args;
	struct image_source source = { 0 };
	struct widget *widget;
	struct size size;
	int err;

	frame.value = (struct value){ .is_null = true };
	frame.data = (struct bytes){ 0 };
	err = edit_derive_widget(call, &widget, old, (struct widget_change){ .args = &frame });
	if (err < 0)
		return err;
	size = (struct size){ widget_box(widget).w, widget_box(widget).h };
	if (picture_raw_size(args->format, &size)) {
		source.format = IMAGE_RAW;
	} else {
		size = picture_room(widget);
		source.dither = widget_args(widget)->dither.value;
		source.scale = VALUE_OR(widget_args(widget)->scale, 1);
	}
	widget_unref(widget);
	source.w = size.w;
	source.h = size.h;
	err = find_file(call, args, &source.data);
	return err < 0 ? err : edit_decode_image(call, source);
}

int edit_check_memory(const struct call *call)
{
	size_t bytes = 0;

	for (size_t i = 0; i < call->scene->screen_count; i++)
		bytes += call->scene->screens[i]->widget_bytes;
	if (bytes <= (size_t)LIMIT_WIDGET_MEMORY)
		return 0;
	return problem_set(call->problem, PROBLEM_LIMIT, NULL,
			   "the widgets of all screens would hold more than the limit of %d bytes",
			   LIMIT_WIDGET_MEMORY);
}

int edit_change_widget(const struct call *call, struct screen *screen, size_t index,
		       const struct widget_args *args)
{
	const struct widget *old = index < screen->widget_count ? screen->widgets[index] : NULL;
	int type = VALUE_OR(args->type, old ? widget_args(old)->type.value : WIDGET_LABEL);
	struct widget_args rest = *args;
	struct widget *widget = NULL;
	int err = 0;

	if (type == WIDGET_IMAGE && (args->data.at || args->value.text)) {
		err = decode_picture(call, args, old);
		rest.value = (struct value){ 0 };
	}
	if (err == 0)
		err = edit_derive_widget(
			call, &widget, old,
			(struct widget_change){ &rest, .image = call->edit->image });
	if (err < 0)
		return err;
	edit_end_image(call->edit);
	screen_put_widget(screen, index, widget);
	return edit_check_memory(call);
}

static int change_widget(const struct call *call, const struct widget_args *args)
{
	struct screen *screen = scene_open(call->scene, call->command->screen_name, call->problem);
	int index, err;

	if (!screen)
		return -EINVAL;
	index = screen_find_widget(screen, args->name);
	if (index < 0 && screen->widget_count == LIMIT_SCREEN_WIDGETS)
		return problem_set(call->problem, PROBLEM_LIMIT, "name",
				   "the screen \"%s\" has %d widgets, which is the limit",
				   screen->name, LIMIT_SCREEN_WIDGETS);
	if (index < 0)
		index = (int)screen->widget_count;
	err = edit_change_widget(call, screen, index, args);
	if (err < 0 || !widget_placement(screen->widgets[index])->by_layout ||
	    widget_args_are_only_a_value(args))
		return err;
	return edit_lay_out(call, screen);
}

static int find_widget(const struct call *call, const char *field, const char *name)
{
	const struct screen *screen = scene_find(call->scene, call->command->screen_name);
	int index = screen ? screen_find_widget(screen, name) : -ENOENT;

	return index < 0 ? no_such_widget(call, field, name) : index;
}

int edit_widget(const struct call *call)
{
	const struct widget_args *args = &call->command->widget;
	struct screen *screen;
	bool by_layout;
	int index, err;

	if (!args->remove)
		return change_widget(call, args);
	index = find_widget(call, "name", args->name);
	if (index < 0)
		return index;
	screen = scene_open(call->scene, call->command->screen_name, call->problem);
	if (!screen)
		return -EINVAL;
	by_layout = widget_placement(screen->widgets[index])->by_layout;
	err = edit_remove_widget(call, screen, index);
	return err == 0 && by_layout ? edit_lay_out(call, screen) : err;
}

static void blame_value(struct problem *problem, const char *name)
{
	char quoted[LIMIT_NAME_BYTES + 3];

	snprintf(problem->field, sizeof(problem->field), "values");
	snprintf(quoted, sizeof(quoted), "\"%s\"", name);
	if (!strstr(problem->message, quoted))
		problem_append(problem, " (for %s)", quoted);
}

static int set_by_name(const struct call *call, const struct widget_args *args)
{
	int err = find_widget(call, "values", args->name);

	if (err < 0)
		return err;
	err = change_widget(call, args);
	if (err < 0 && err != -EAGAIN && err != -EBUSY)
		blame_value(call->problem, args->name);
	return err;
}

/* Another request may have taken the follower away while this one waited for its turn. */
static int set_follower(const struct call *call, const struct named_value *named,
			const struct widget_args *args)
{
	const struct screen *found = scene_find(call->scene, call->command->screen_name);
	struct screen *screen;

	if (!found || named->place >= found->widget_count ||
	    !topic_is_same_source(widget_args(found->widgets[named->place]), named->follower))
		return 0;
	screen = scene_open(call->scene, call->command->screen_name, call->problem);
	return screen ? edit_change_widget(call, screen, named->place, args) : -EINVAL;
}

int edit_set(const struct call *call)
{
	const struct named_values *values = &call->command->set.values;
	struct edit *edit = call->edit;

	for (; edit->values_done < values->count; edit->values_done++) {
		const struct named_value *named = &values->at[edit->values_done];
		const struct widget_args args = { named->name, .value = named->value,
						  .data = named->file };
		int err = named->follower ? set_follower(call, named, &args)
					  : set_by_name(call, &args);

		if (err < 0)
			return err;
	}
	return 0;
}
