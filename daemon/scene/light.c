#include "daemon/scene/light.h"

#include <sys/param.h>

#include "daemon/scene/scene.h"

void light_wake(struct light *light, int64_t now_ms)
{
	light->is_asleep = false;
	light->woken_ms = now_ms;
}

int64_t light_advance(struct scene *scene, const struct screen *visible, int64_t now_ms)
{
	bool is_covered = notifications_current(&scene->notifications, now_ms);
	struct light *light = &scene->light;

	if (is_covered || light->was_covered ||
	    (visible->priority > light->priority && !visible->empty))
		light_wake(light, now_ms);
	light->was_covered = is_covered;
	light->priority = visible->priority;

	if (!light->idle_ms || is_covered)
		return NEVER;
	light->is_asleep = now_ms >= light->woken_ms + light->idle_ms;
	return light->is_asleep ? NEVER : light->woken_ms + light->idle_ms;
}

int light_level(const struct light *light)
{
	return light->is_asleep ? MIN(light->idle_brightness, light->brightness)
				: light->brightness;
}

bool light_same_settings(const struct light *a, const struct light *b)
{
	return a->brightness == b->brightness && a->idle_brightness == b->idle_brightness &&
	       a->idle_ms == b->idle_ms;
}
