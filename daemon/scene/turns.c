#include "daemon/scene/stage.h"

/* The screens that take turns, in order. */
struct cast {
	size_t count;
	const struct screen *screens[LIMIT_SCREENS];
};

static void choose_cast(struct cast *cast, const struct scene *scene)
{
	cast->count = 0;
	for (size_t i = 0; i < scene->screen_count; i++) {
		const struct screen *screen = scene->screens[i];

		if (screen->empty)
			continue;
		if (cast->count && screen->priority > cast->screens[0]->priority)
			cast->count = 0;
		if (!cast->count || screen->priority == cast->screens[0]->priority)
			cast->screens[cast->count++] = screen;
	}
}

static const struct screen *whose_turn(const struct stage *stage, const struct cast *cast,
				       int64_t now_ms)
{
	for (size_t i = 0; i < cast->count && stage->has_content; i++) {
		const struct screen *screen = cast->screens[i];

		if (screen->serial == stage->serial ? now_ms < stage->since_ms + screen->duration_ms
						    : screen->serial > stage->serial)
			return screen;
	}
	return cast->screens[0];
}

static void change_priority(struct stage *stage, int priority, int64_t now_ms)
{
	struct interruption *interruption = &stage->interruption;

	if (interruption->pending && priority == interruption->priority) {
		stage->serial = interruption->serial;
		stage->since_ms = now_ms - interruption->shown_ms;
		interruption->pending = false;
	} else if (priority > stage->priority && stage->has_content && stage->until_ms != NEVER) {
		*interruption = (struct interruption){ true, stage->priority, stage->serial,
						       now_ms - stage->since_ms };
	}
	stage->priority = priority;
}

const struct screen *stage_advance(struct stage *stage, const struct scene *scene, int64_t now_ms)
{
	const struct screen *screen;
	struct cast cast;

	choose_cast(&cast, scene);
	if (cast.count && cast.screens[0]->priority != stage->priority)
		change_priority(stage, cast.screens[0]->priority, now_ms);
	screen = cast.count ? whose_turn(stage, &cast, now_ms) : scene->screens[0];

	/* Main's turn does not start while it only stands in for want of anything to show. */
	if (screen->serial != stage->serial || !stage->has_content)
		stage->since_ms = now_ms;
	stage->serial = screen->serial;
	stage->has_content = cast.count > 0;
	stage->until_ms = cast.count > 1 ? stage->since_ms + screen->duration_ms : NEVER;
	return screen;
}
