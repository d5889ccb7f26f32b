#include "daemon/scene/turns.h"

#include "daemon/scene/scene.h"

/* The screens that take turns, in order. */
struct rivals {
	size_t count;
	const struct screen *screens[LIMIT_SCREENS];
};

static void find_rivals(struct rivals *rivals, const struct scene *scene)
{
	rivals->count = 0;
	for (size_t i = 0; i < scene->screen_count; i++) {
		const struct screen *screen = scene->screens[i];

		if (screen->empty || screen->hidden)
			continue;
		if (rivals->count && screen->priority > rivals->screens[0]->priority)
			rivals->count = 0;
		if (!rivals->count || screen->priority == rivals->screens[0]->priority)
			rivals->screens[rivals->count++] = screen;
	}
}

/* The place of the first that was made no earlier than this screen, or their count. */
static size_t place_of(const struct rivals *rivals, uint64_t serial)
{
	size_t place = 0;

	while (place < rivals->count && rivals->screens[place]->serial < serial)
		place++;
	return place;
}

static const struct screen *begin_turn(struct turns *turns, const struct rivals *rivals,
				       const struct screen *screen, int page, int64_t since_ms)
{
	turns->current = (struct turn){ screen->serial, page, since_ms };
	turns->pages = screen->pages;
	turns->until_ms =
		rivals->count > 1 || screen->pages > 1 ? since_ms + screen->duration_ms : NEVER;
	return screen;
}

/* The current turn must be that of one of the rivals. */
static const struct screen *take_step(struct turns *turns, const struct rivals *rivals, int step,
				      int64_t now_ms)
{
	size_t place = place_of(rivals, turns->current.serial);
	const struct screen *screen = rivals->screens[place];
	int page = turns->current.page + step;

	if (page < 0 || page >= screen->pages) {
		screen = rivals->screens[(place + rivals->count + step) % rivals->count];
		page = step > 0 ? 0 : screen->pages - 1;
		turns->round += step > 0 && screen == rivals->screens[0];
	}
	return begin_turn(turns, rivals, screen, page, now_ms);
}

static void change_priority(struct turns *turns, int priority, int64_t now_ms)
{
	struct interruption *interruption = &turns->interruption;

	if (interruption->pending && priority == interruption->priority) {
		turns->current = interruption->turn;
		turns->current.since_ms += now_ms - interruption->cut_ms;
		turns->pages = interruption->pages;
		interruption->pending = false;
	} else if (priority > turns->priority && turns->pages && turns->until_ms != NEVER) {
		*interruption = (struct interruption){ true, turns->priority, turns->current,
						       turns->pages, now_ms };
	}
	turns->priority = priority;
}

const struct screen *turns_advance(struct scene *scene, int64_t now_ms)
{
	struct turns *turns = &scene->turns;
	const struct screen *screen;
	struct rivals rivals;

	find_rivals(&rivals, scene);
	if (!rivals.count) {
		*turns = (struct turns){ .until_ms = NEVER, .is_chosen = turns->is_chosen };
		return scene->screens[0]->hidden ? scene->blank : scene->screens[0];
	}
	if (rivals.screens[0]->priority != turns->priority)
		change_priority(turns, rivals.screens[0]->priority, now_ms);

	screen = rivals.screens[place_of(&rivals, turns->current.serial) % rivals.count];
	if (screen->serial != turns->current.serial || screen->pages != turns->pages)
		return begin_turn(turns, &rivals, screen, 0, now_ms);
	begin_turn(turns, &rivals, screen, turns->current.page, turns->current.since_ms);
	return now_ms < turns->until_ms ? screen : take_step(turns, &rivals, 1, now_ms);
}

bool turns_jump(struct scene *scene, const struct screen *screen, int64_t now_ms)
{
	struct rivals rivals;
	size_t place;

	turns_advance(scene, now_ms);
	find_rivals(&rivals, scene);
	place = place_of(&rivals, screen->serial);
	if (place == rivals.count || rivals.screens[place] != screen)
		return false;
	begin_turn(&scene->turns, &rivals, screen, 0, now_ms);
	scene->turns.is_chosen = true;
	return true;
}

void turns_step(struct scene *scene, int step, int64_t now_ms)
{
	struct rivals rivals;

	turns_advance(scene, now_ms);
	find_rivals(&rivals, scene);
	if (!rivals.count)
		return;
	take_step(&scene->turns, &rivals, step, now_ms);
	scene->turns.is_chosen = true;
}

void turns_renew(struct turns *turns, int64_t now_ms)
{
	turns->current.since_ms = now_ms;
	turns->is_chosen = true;
}

bool turns_are_same(const struct turns *a, const struct turns *b)
{
	return a->current.serial == b->current.serial && a->current.page == b->current.page &&
	       a->current.since_ms == b->current.since_ms;
}
