/* Flattens a screen of a scene into the frame that the glass should show. */
#pragma once

#include "daemon/scene/scene.h"

/* These return when the frame next changes by itself, or NEVER. */
int64_t compose_page(const struct scene *scene, const struct screen *screen, int page,
		     struct moment now, struct frame *frame);

/* The page whose turn it is, or else the first. */
int64_t compose_screen(const struct scene *scene, const struct screen *screen, struct moment now,
		       struct frame *frame);

/* The same for the visible screen, which a notification or the splash may cover. */
int64_t compose_glass(const struct scene *scene, const struct screen *screen, struct moment now,
		      struct frame *frame);

/* Whether anything covers it. */
bool compose_hides_screen(const struct scene *scene, struct moment now);
