#include "daemon/scene/scene.h"

#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "common/suggest.h"

#define RETRY_MS 1000

int scene_init(struct scene *scene, const struct scene_config *config)
{
	*scene = (struct scene){
		.config = config,
		.blank = screen_new(config->module),
		.appearance = { .on = true, .backlight = true },
		.light.brightness = FULL_BRIGHTNESS,
	};
	if (!scene->blank)
		return -ENOMEM;
	scene->screens[scene->screen_count++] = screen_ref(scene->blank);
	return 0;
}

void scene_copy(struct scene *copy, const struct scene *scene)
{
	*copy = *scene;
	screen_ref(copy->blank);
	for (size_t i = 0; i < copy->screen_count; i++)
		screen_ref(copy->screens[i]);
	glyphs_ref(copy->glyphs);
	notifications_copy(&copy->notifications, &scene->notifications);
}

void scene_release(struct scene *scene)
{
	screen_unref(scene->blank);
	for (size_t i = 0; i < scene->screen_count; i++)
		screen_unref(scene->screens[i]);
	glyphs_unref(scene->glyphs);
	notifications_release(&scene->notifications);
	*scene = (struct scene){ 0 };
}

void scene_seal(struct scene *draft, int64_t now_ms)
{
	for (size_t i = 0; i < draft->screen_count; i++) {
		screen_seal(draft->screens[i], now_ms);
		if (!draft->screens[i]->empty)
			draft->splash = NULL;
	}
	notifications_drop_ended(&draft->notifications, now_ms);
}

const struct screen *scene_look(struct scene *draft, int64_t now_ms)
{
	const struct screen *visible;

	scene_seal(draft, now_ms);
	visible = turns_advance(draft, now_ms);
	light_advance(draft, visible, now_ms);
	return visible;
}

void scene_commit(struct scene *scene, struct scene *draft, int64_t now_ms)
{
	scene_seal(draft, now_ms);
	/* Turns go on while a draft is made. */
	if (!draft->turns.is_chosen)
		draft->turns = scene->turns;
	draft->turns.is_chosen = false;
	scene_release(scene);
	*scene = *draft;
	*draft = (struct scene){ 0 };
}

/* Returns the count of screens if there is none of that name. */
static size_t index_of(const struct scene *scene, const char *name)
{
	size_t index = 0;

	while (name && index < scene->screen_count &&
	       strcmp(scene->screens[index]->name, name) != 0)
		index++;
	return index;
}

const struct screen *scene_find(const struct scene *scene, const char *name)
{
	size_t index = index_of(scene, name);

	return index < scene->screen_count ? scene->screens[index] : NULL;
}

const struct screen *scene_require(const struct scene *scene, const char *name, const char *field,
				   struct problem *problem)
{
	const struct screen *screen = scene_find(scene, name);
	struct suggestion suggestion = { .word = name };

	if (screen)
		return screen;
	for (size_t i = 0; i < scene->screen_count; i++)
		suggestion_consider(&suggestion, scene->screens[i]->name);
	problem_describe(problem, PROBLEM_NOT_FOUND, field, "there is no screen \"%s\"", name);
	if (suggestion.best)
		problem_append(problem, "; did you mean \"%s\"?", suggestion.best);
	return NULL;
}

struct screen *scene_open(struct scene *scene, const char *name, struct problem *problem)
{
	size_t index = index_of(scene, name);
	bool is_new = index == scene->screen_count;
	struct screen *screen;

	if (index == LIMIT_SCREENS) {
		problem_describe(problem, PROBLEM_LIMIT, "screen",
				 "there are already %d screens, which is the limit; remove one",
				 LIMIT_SCREENS);
		return NULL;
	}
	screen = is_new ? scene->blank : scene->screens[index];
	if (is_new || screen->refs > 1) {
		screen = screen_copy(screen);
		if (!screen) {
			(void)problem_no_memory(problem);
			return NULL;
		}
		if (is_new) {
			snprintf(screen->name, sizeof(screen->name), "%s", name);
			screen->serial = ++scene->last_serial;
			scene->screen_count++;
		} else {
			screen_unref(scene->screens[index]);
		}
		scene->screens[index] = screen;
	}
	screen->edited = true;
	screen->hidden = false;
	return screen;
}

static void remove_at(struct scene *scene, size_t index)
{
	screen_unref(scene->screens[index]);
	if (index == 0) {
		scene->screens[0] = screen_ref(scene->blank);
		return;
	}
	scene->screen_count--;
	for (; index < scene->screen_count; index++)
		scene->screens[index] = scene->screens[index + 1];
}

void scene_remove(struct scene *scene, const struct screen *screen)
{
	remove_at(scene, index_of(scene, screen->name));
}

bool scene_has_owned(const struct scene *scene, uint64_t owner)
{
	for (size_t i = 0; i < scene->screen_count; i++)
		if (scene->screens[i]->owner == owner)
			return true;
	return false;
}

void scene_remove_owned(struct scene *scene, uint64_t owner)
{
	for (size_t i = scene->screen_count; i-- > 0;)
		if (scene->screens[i]->owner == owner)
			remove_at(scene, i);
}

/* Returns false if out of memory. */
static bool hide_at(struct scene *scene, size_t index)
{
	struct screen *hidden = screen_copy(scene->screens[index]);

	if (!hidden)
		return false;
	hidden->hidden = true;
	screen_unref(scene->screens[index]);
	scene->screens[index] = hidden;
	return true;
}

int64_t scene_expire(struct scene *scene, int64_t now_ms)
{
	int64_t next_ms = notifications_drop_ended(&scene->notifications, now_ms);

	for (size_t i = scene->screen_count; i-- > 0;) {
		int64_t expiry_ms = screen_expiry(scene->screens[i]);

		if (expiry_ms > now_ms)
			next_ms = MIN(next_ms, expiry_ms);
		else if (scene->screens[i]->expiry == EXPIRY_REMOVE)
			remove_at(scene, i);
		else if (!hide_at(scene, i))
			next_ms = MIN(next_ms, now_ms + RETRY_MS);
	}
	return next_ms;
}

bool scene_has_lost(const struct scene *scene, const struct screen *earlier)
{
	for (size_t i = 0; i < scene->screen_count; i++)
		if (scene->screens[i]->serial == earlier->serial)
			return scene->screens[i] == scene->blank && earlier != scene->blank;
	return true;
}

bool scene_same_style(const struct scene *a, const struct scene *b)
{
	const struct appearance *x = &a->appearance, *y = &b->appearance;

	return a->glyphs == b->glyphs && x->on == y->on && x->backlight == y->backlight &&
	       x->invert == y->invert && x->mix == y->mix &&
	       light_same_settings(&a->light, &b->light);
}
