/* How bright the backlight is, and when it sleeps. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define FULL_BRIGHTNESS 100

struct scene;
struct screen;

struct light {
	int brightness, idle_brightness;
	int64_t idle_ms; /* 0 if it never sleeps. */

	bool is_asleep;
	int64_t woken_ms;
	/* What the last light_advance() saw. */
	bool was_covered;
	int priority;
};

void light_wake(struct light *light, int64_t now_ms);

/* Wakes it for what has come on show, or lets it sleep. Returns when it next will, or NEVER. */
int64_t light_advance(struct scene *scene, const struct screen *visible, int64_t now_ms);

/* The brightness of this moment, unless the backlight is switched off. */
int light_level(const struct light *light);

bool light_same_settings(const struct light *a, const struct light *b);
