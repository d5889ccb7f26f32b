/* The commands that make, change and remove widgets. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/suggest.h"
#include "daemon/scene/edit/handlers.h"
#include "protocol/base64.h"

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

/* Decodes the picture that the arguments bring, if they bring one for an image widget. */
static int decode_picture(const struct call *call, struct widget_args *args,
			  const struct widget *old)
{
	const struct widget_args none = { 0 }, *had = old ? widget_args(old) : &none;
	struct image_source source = {
		.format = args->format && strcmp(args->format, "raw") == 0 ? IMAGE_RAW : IMAGE_AUTO,
		.w = VALUE_OR(args->area.w, had->area.w.value),
		.h = VALUE_OR(args->area.h, had->area.h.value),
		.dither = VALUE_OR(args->dither, had->dither.value),
	};
	int err;

	if (VALUE_OR(args->type, had->type.value) != WIDGET_IMAGE || !source.w || !source.h ||
	    (!args->data.at && !args->value.text))
		return 0;
	err = find_file(call, args, &source.data);
	args->value = (struct value){ 0 };
	return err < 0 ? err : edit_decode_image(call, source);
}

static int check_memory(const struct scene *scene, struct problem *problem)
{
	size_t bytes = 0;

	for (size_t i = 0; i < scene->screen_count; i++)
		bytes += scene->screens[i]->widget_bytes;
	if (bytes <= (size_t)LIMIT_WIDGET_MEMORY)
		return 0;
	return problem_set(problem, PROBLEM_LIMIT, NULL,
			   "the widgets of all screens would hold more than the limit of %d bytes",
			   LIMIT_WIDGET_MEMORY);
}

static int change_widget(const struct call *call, struct widget_args args)
{
	struct screen *screen = scene_open(call->scene, call->command->screen_name, call->problem);
	struct widget *old, *widget;
	int index, err;

	if (!screen)
		return -EINVAL;
	index = screen_find_widget(screen, args.name);
	old = index < 0 ? NULL : screen->widgets[index];
	if (!old && screen->widget_count == LIMIT_SCREEN_WIDGETS)
		return problem_set(call->problem, PROBLEM_LIMIT, "name",
				   "the screen \"%s\" has %d widgets, which is the limit",
				   screen->name, LIMIT_SCREEN_WIDGETS);

	err = decode_picture(call, &args, old);
	if (err < 0)
		return err;
	err = widget_derive(&widget, old,
			    &(struct widget_change){ &args, call->edit->image,
						     call->scene->config->fonts, call->edit->now_ms,
						     call->scene->config->locale },
			    call->problem);
	if (err < 0)
		return err;
	screen_put_widget(screen, old ? (size_t)index : screen->widget_count, widget);
	return check_memory(call->scene, call->problem);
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
	int index;

	if (!args->remove)
		return change_widget(call, *args);
	index = find_widget(call, "name", args->name);
	if (index < 0)
		return index;
	screen = scene_open(call->scene, call->command->screen_name, call->problem);
	if (!screen)
		return -EINVAL;
	screen_remove_widget(screen, index);
	return 0;
}

static void blame_value(struct problem *problem, const char *name)
{
	char quoted[LIMIT_NAME_BYTES + 3];

	snprintf(problem->field, sizeof(problem->field), "values");
	snprintf(quoted, sizeof(quoted), "\"%s\"", name);
	if (!strstr(problem->message, quoted))
		problem_append(problem, " (for %s)", quoted);
}

int edit_set(const struct call *call)
{
	const struct named_values *values = &call->command->set.values;
	struct edit *edit = call->edit;

	for (; edit->values_done < values->count; edit->values_done++) {
		const struct named_value *named = &values->at[edit->values_done];
		int err = find_widget(call, "values", named->name);

		if (err < 0)
			return err;
		err = change_widget(call, (struct widget_args){ .name = named->name,
								.value = named->value,
								.data = named->file });
		if (err < 0 && err != -EAGAIN)
			blame_value(call->problem, named->name);
		if (err < 0)
			return err;
		edit_end_image(edit);
	}
	return 0;
}
