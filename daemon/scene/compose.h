/*
 * Flattens a screen of a scene into the frame that the glass should show. Widgets that lie over one
 * another by the hundred take long, so it works in steps.
 */
#pragma once

#include "daemon/scene/scene.h"

#define PAGE_ON_SHOW (-1)  /* The page whose turn it is, or else the first. */
#define PAGE_OR_COVER (-2) /* The same, unless a notification or the splash covers it. */

struct composer {
	const struct scene *scene;
	const struct screen *screen; /* NULL if it is covered. */
	struct moment now;
	int64_t changes_ms;
	size_t next;
	long dots_left; /* Of the widgets that are still to be painted. */
	bool shows[LIMIT_SCREEN_WIDGETS];
	struct bitmap graphics;
};

/* The scene must not change until the composer has finished. It holds nothing. */
void composer_begin(struct composer *composer, const struct scene *scene,
		    const struct screen *screen, int page, struct moment now);

/* Whether it needs more than one step, as more than 64 widgets do, or many that overlap. */
bool composer_is_slow(const struct composer *composer);

/* Returns true once it only remains to finish. */
bool composer_step(struct composer *composer);

/* Returns when the frame next changes by itself, or NEVER. */
int64_t composer_finish(const struct composer *composer, struct frame *frame);

/* Whether anything covers the visible screen. */
bool compose_hides_screen(const struct scene *scene, struct moment now);
