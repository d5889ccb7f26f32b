/*
 * All that clients have drawn. A copy shares its parts with the original until either changes
 * them, so a request works on a copy, which then replaces the scene or is thrown away.
 */
#pragma once

#include "daemon/scene/config.h"
#include "daemon/scene/glyphs.h"
#include "daemon/scene/keys.h"
#include "daemon/scene/light.h"
#include "daemon/scene/notifications.h"
#include "daemon/scene/screen.h"
#include "daemon/scene/turns.h"

/* Of the start-up file that last ran. */
struct startup_hash {
	bool is_known;
	uint32_t crc;
};

struct scene {
	const struct scene_config *config;
	struct screen *blank; /* What new screens start as, and main returns to. */
	uint64_t last_serial;
	size_t screen_count;
	struct screen *screens[LIMIT_SCREENS]; /* By serial, so main is first. */
	struct glyphs *glyphs;
	struct notifications notifications;
	struct appearance appearance;
	struct light light;
	struct keys_down keys;
	struct turns turns;
	struct startup_hash startup;
	const struct bitmap *splash; /* It stands in for a blank glass; NULL after any drawing. */
};

/* The config must outlive the scene and its copies. Returns 0 or -ENOMEM. */
int scene_init(struct scene *scene, const struct scene_config *config);
void scene_copy(struct scene *copy, const struct scene *scene);

/* Leaves it all zeroes, on which it is harmless. */
void scene_release(struct scene *scene);

/* Makes a draft fit to be shown. */
void scene_seal(struct scene *draft, int64_t now_ms);

/* Seals it, and brings its turns and its light up to date. Returns the screen that shows. */
const struct screen *scene_look(struct scene *draft, int64_t now_ms);

/* Seals the draft, moves it into the place of the scene, and leaves it all zeroes. */
void scene_commit(struct scene *scene, struct scene *draft, int64_t now_ms);

/* A NULL name is main. Returns NULL if there is no such screen. */
const struct screen *scene_find(const struct scene *scene, const char *name);

/* The same, but sets the problem, for the given field, with the nearest name. */
const struct screen *scene_require(const struct scene *scene, const char *name, const char *field,
				   struct problem *problem);

/* The screen, made if need be, for the caller to change. Returns NULL with the problem set. */
struct screen *scene_open(struct scene *scene, const char *name, struct problem *problem);

/* Main is not removed, but starts afresh. */
void scene_remove(struct scene *scene, const struct screen *screen);
bool scene_has_owned(const struct scene *scene, uint64_t owner);
void scene_remove_owned(struct scene *scene, uint64_t owner);

/* Ends the screens and notifications whose time is up. Returns when the next one's is, or NEVER. */
int64_t scene_expire(struct scene *scene, int64_t now_ms);

/* Whether a screen of an earlier copy of the scene has been removed since. */
bool scene_has_lost(const struct scene *scene, const struct screen *earlier);

/* Whether two copies agree in what applies to every screen: glyphs, appearance and light. */
bool scene_same_style(const struct scene *a, const struct scene *b);
