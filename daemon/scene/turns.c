#include "daemon/scene/turns.h"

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

		if (screen->empty)
			continue;
		if (rivals->count && screen->priority > rivals->screens[0]->priority)
			rivals->count = 0;
		if (!rivals->count || screen->priority == rivals->screens[0]->priority)
			rivals->screens[rivals->count++] = screen;
	}
}

static const struct screen *whose_turn(const struct turns *turns, const struct rivals *rivals,
				       int64_t now_ms)
{
	for (size_t i = 0; i < rivals->count && turns->has_content; i++) {
		const struct screen *screen = rivals->screens[i];

		if (screen->serial == turns->serial ? now_ms < turns->since_ms + screen->duration_ms
						    : screen->serial > turns->serial)
			return screen;
	}
	return rivals->screens[0];
}

static void change_priority(struct turns *turns, int priority, int64_t now_ms)
{
	struct interruption *interruption = &turns->interruption;

	if (interruption->pending && priority == interruption->priority) {
		turns->serial = interruption->serial;
		turns->since_ms = now_ms - interruption->shown_ms;
		interruption->pending = false;
	} else if (priority > turns->priority && turns->has_content && turns->until_ms != NEVER) {
		*interruption = (struct interruption){ true, turns->priority, turns->serial,
						       now_ms - turns->since_ms };
	}
	turns->priority = priority;
}

const struct screen *turns_advance(struct turns *turns, const struct scene *scene, int64_t now_ms)
{
	const struct screen *screen;
	struct rivals rivals;

	find_rivals(&rivals, scene);
	if (rivals.count && rivals.screens[0]->priority != turns->priority)
		change_priority(turns, rivals.screens[0]->priority, now_ms);
	screen = rivals.count ? whose_turn(turns, &rivals, now_ms) : scene->screens[0];

	/* Main's turn does not start while it only stands in for want of anything to show. */
	if (screen->serial != turns->serial || !turns->has_content)
		turns->since_ms = now_ms;
	turns->serial = screen->serial;
	turns->has_content = rivals.count > 0;
	turns->until_ms = rivals.count > 1 ? turns->since_ms + screen->duration_ms : NEVER;
	return screen;
}
