/* The commands that act on a whole screen, or on the whole display. */
#include <math.h>

#include "daemon/draw/patterns.h"
#include "daemon/scene/edit/handlers.h"

/* The shortest ttl must not be taken for none. */
static int64_t to_ms(double seconds)
{
	return seconds > 0 ? (int64_t)fmax(round(seconds * 1000), 1) : 0;
}

static struct rect whole_glass(const struct module *module)
{
	return (struct rect){ 0, 0, module->width, module->height };
}

static struct rect cells_touched(const struct module *module, struct rect dots)
{
	int col = dots.x / module->cell_width, row = dots.y / module->cell_height;

	return (struct rect){ col, row, (dots.x + dots.w - 1) / module->cell_width - col + 1,
			      (dots.y + dots.h - 1) / module->cell_height - row + 1 };
}

/* Of a layout, an area touches what lies there on any page. */
static int clear_widgets(const struct call *call, struct screen *screen, struct rect dots)
{
	const struct module *module = call->scene->config->module;
	bool all_of_it = dots.w == module->width && dots.h == module->height;
	size_t laid_out = screen->layout ? screen->layout->widget_count : 0;

	for (size_t i = screen->widget_count; i-- > 0;)
		if ((all_of_it || rect_intersect(widget_box(screen->widgets[i]), dots).w) &&
		    edit_remove_widget(call, screen, i) < 0)
			return -ENOMEM;
	return screen->layout && screen->layout->widget_count < laid_out
		       ? edit_lay_out(call, screen)
		       : 0;
}

static int clear_layers(const struct call *call, struct screen *screen, enum layer layer,
			struct rect area)
{
	const struct module *module = call->scene->config->module;
	struct rect dots = rect_intersect(area, whole_glass(module));

	if (dots.w == 0)
		return 0;
	if (layer == LAYER_ALL || layer == LAYER_CANVAS)
		draw_fill(&screen->canvas, dots, COLOR_OFF);
	if (layer == LAYER_ALL || layer == LAYER_TEXT)
		grid_clear(&screen->grid, cells_touched(module, dots));
	return layer == LAYER_ALL || layer == LAYER_WIDGETS ? clear_widgets(call, screen, dots) : 0;
}

int edit_clear(const struct call *call)
{
	const struct clear_args *args = &call->command->clear;
	struct screen *screen;

	call->scene->splash = NULL;
	if (!scene_find(call->scene, call->command->screen_name))
		return 0;
	screen = scene_open(call->scene, call->command->screen_name, call->problem);
	if (!screen)
		return -EINVAL;
	return clear_layers(call, screen, args->layer, edit_area(call, &args->area));
}

int edit_test(const struct call *call)
{
	const struct scene_config *config = call->scene->config;

	if (clear_layers(call, call->screen, LAYER_ALL, whole_glass(config->module)) < 0)
		return -ENOMEM;
	draw_test_pattern(&call->screen->canvas, config->fonts, config->module);
	return 0;
}

static int no_backlight(struct problem *problem, const char *field)
{
	return problem_set(problem, PROBLEM_UNSUPPORTED, field,
			   "the backlight is not wired; add backlight=LINE to the pins setting, "
			   "or set dimmer");
}

int edit_screen(const struct call *call)
{
	const struct screen_args *args = &call->command->screen;
	struct screen *screen;

	if (args->remove) {
		const struct screen *old =
			scene_require(call->scene, args->name, "name", call->problem);

		if (old)
			scene_remove(call->scene, old);
		return old ? 0 : -EINVAL;
	}
	if (args->transient.value && call->edit->owner == NO_OWNER)
		return problem_set(call->problem, PROBLEM_UNSUPPORTED, "transient",
				   "a transient screen needs a connection that lasts; give it a "
				   "ttl instead");
	if (!VALUE_OR(args->backlight, true) && !call->scene->config->has_backlight)
		return no_backlight(call->problem, "backlight");

	screen = scene_open(call->scene, args->name, call->problem);
	if (!screen)
		return -EINVAL;
	screen->priority = VALUE_OR(args->priority, screen->priority);
	screen->backlight = VALUE_OR(args->backlight, screen->backlight);
	screen->takes_keys = VALUE_OR(args->keys, screen->takes_keys);
	screen->expiry = VALUE_OR(args->expire, (int)screen->expiry);
	screen->hidden = args->hide;
	if (args->duration.given)
		screen->duration_ms = to_ms(args->duration.value);
	if (args->ttl.given)
		screen->ttl_ms = to_ms(args->ttl.value);
	if (args->transient.given)
		screen->owner = args->transient.value ? call->edit->owner : NO_OWNER;
	return 0;
}

static const char *why_no_turns(const struct screen *screen)
{
	if (screen->empty)
		return "it is empty";
	return screen->hidden ? "it is hidden until its next change"
			      : "another has a higher priority";
}

int edit_show(const struct call *call)
{
	const struct show_args *args = &call->command->show;
	const struct screen *screen;

	if (args->name ? args->step.given : !args->step.value)
		return problem_set(call->problem, PROBLEM_BAD_FIELD, "step",
				   "show needs either a name, or a step of 1 or -1");
	scene_seal(call->scene, call->edit->now_ms);
	if (!args->name) {
		turns_step(call->scene, args->step.value, call->edit->now_ms);
		return 0;
	}
	screen = scene_require(call->scene, args->name, "name", call->problem);
	if (!screen)
		return -EINVAL;
	if (turns_jump(call->scene, screen, call->edit->now_ms))
		return 0;
	return problem_set(call->problem, PROBLEM_NOT_FOUND, "name",
			   "the screen \"%s\" takes no turns: %s", screen->name,
			   why_no_turns(screen));
}

int edit_notify(const struct call *call)
{
	const struct notify_args *args = &call->command->notify;
	const struct scene_config *config = call->scene->config;
	struct size glass = { config->module->width, config->module->height };
	struct notification *notification;
	struct icon icon = { 0 };

	if (args->icon && icons_find(config->icons, args->icon, "icon", &icon, call->problem) < 0)
		return -EINVAL;
	notification = notification_new(args, icon, glass, config->fonts);
	if (!notification)
		return problem_no_memory(call->problem);
	if (notifications_add(&call->scene->notifications, notification, call->edit->now_ms) < 0)
		return problem_set(
			call->problem, PROBLEM_LIMIT, NULL,
			"%d notifications are queued, which is the limit, and none has a "
			"lower priority",
			LIMIT_NOTIFICATIONS);
	return 0;
}

int edit_dismiss(const struct call *call)
{
	const struct dismiss_args *args = &call->command->dismiss;

	if (args->all && args->name)
		return problem_set(call->problem, PROBLEM_BAD_FIELD, "all",
				   "dismiss takes a name or all, not both");
	if (args->all)
		notifications_release(&call->scene->notifications);
	else
		notifications_dismiss(&call->scene->notifications, args->name, call->edit->now_ms);
	return 0;
}

/* Returns NULL if it has none. */
static const char *field_of_light(const struct display_args *args)
{
	if (args->backlight.given)
		return "backlight";
	if (args->brightness.given)
		return "brightness";
	if (args->idle.given)
		return "idle";
	return args->idle_brightness.given ? "idle_brightness" : NULL;
}

static void change_light(struct scene *scene, const struct display_args *args, int64_t now_ms)
{
	struct light *light = &scene->light;

	if (args->idle.given || (args->backlight.value && !scene->appearance.backlight))
		light_wake(light, now_ms);
	if (args->idle.given)
		light->idle_ms = to_ms(args->idle.value);
	light->brightness = VALUE_OR(args->brightness, light->brightness);
	light->idle_brightness = VALUE_OR(args->idle_brightness, light->idle_brightness);
	scene->appearance.backlight = VALUE_OR(args->backlight, scene->appearance.backlight);
}

int edit_display(const struct call *call)
{
	static const enum mix mixes[] = {
		[LAYER_MIX_XOR] = MIX_XOR, [LAYER_MIX_OR] = MIX_OR, [LAYER_MIX_AND] = MIX_AND
	};
	const struct display_args *args = &call->command->display;
	const struct scene_config *config = call->scene->config;
	struct appearance *appearance = &call->scene->appearance;

	if (field_of_light(args) && !config->has_backlight)
		return no_backlight(call->problem, field_of_light(args));
	if (args->mix.given)
		appearance->mix = mixes[args->mix.value];
	if (appearance->mix != MIX_XOR && !config->module->controller->can_mix)
		return problem_set(call->problem, PROBLEM_UNSUPPORTED, "mix",
				   "the %s combines text and graphics by xor only",
				   config->module->controller->name);

	appearance->on = VALUE_OR(args->on, appearance->on);
	appearance->invert = VALUE_OR(args->invert, appearance->invert);
	change_light(call->scene, args, call->edit->now_ms);
	return 0;
}

int edit_beep(const struct call *call)
{
	struct opt_number seconds = call->command->beep.seconds;
	int beep_ms = seconds.given ? (int)to_ms(seconds.value) : BEEP_DEFAULT_MS;

	if (!call->scene->config->has_buzzer)
		return problem_set(call->problem, PROBLEM_UNSUPPORTED, NULL,
				   "there is no buzzer; add buzzer=LINE to the pins setting");
	return edit_post(call, &(struct notice){ NOTICE_BEEP, .beep_ms = beep_ms });
}
