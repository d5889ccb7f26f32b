/* Scenes for the targets that draw, and what must hold of any scene. */
#pragma once

#include "daemon/scene/scene.h"

/* Whatever an input draws, it draws at this moment. */
#define SCENERY_NOW ((struct moment){ .ms = 1000000, .wall_ms = INT64_C(1700000000) * 1000 })

/* One of a few modules, of every controller and cell size. It lasts as long as the process. */
const struct scene_config *scenery_scene_config(unsigned int choice);

/* A checksum of its memory, counts of references included, so compare it only with itself. */
uint32_t scenery_fingerprint(const struct scene *scene);

/* Nothing changes its look before the time that it names, and that time is in the future. */
void require_honest_timers(const struct scene *scene);

/* Saved and restored, a scene with no transient screens shows the same and saves the same. */
void require_survives_restart(const struct scene *scene);

/* All of a composer's work at once. */
int64_t scenery_compose(const struct scene *scene, const struct screen *screen, int page,
			struct moment now, struct frame *frame);
