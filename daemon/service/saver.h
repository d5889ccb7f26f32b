/* Saves the scene when that is due, on a thread, so that a slow disk holds nobody up. */
#pragma once

#include <event2/event.h>

#include "daemon/scene/scene.h"

struct saver;

/*
 * saved() is called on the event loop after each attempt. The folder's name must outlive the
 * saver. Returns NULL if out of memory or descriptors.
 */
struct saver *saver_new(struct event_base *base, const char *folder,
			void (*saved)(void *context, int err), void *context);

/* Waits for a save that is under way. Harmless on NULL. */
void saver_free(struct saver *saver);

/* Says that a start from the disk as it is would give this very scene. */
void saver_assume(struct saver *saver, const struct scene *scene);

/* Says that the scene has changed. It will be saved in a minute. */
void saver_touch(struct saver *saver, int64_t now_ms);

/* Makes a save due at once. Returns a ticket for saver_outcome(). */
uint64_t saver_demand(struct saver *saver);

/* When saver_save() should be called, or NEVER. */
int64_t saver_due(const struct saver *saver);
void saver_save(struct saver *saver, const struct scene *scene, int64_t now_ms);

/* Returns 0 once it is on disk, -EAGAIN until then, or an error with the problem set. */
int saver_outcome(const struct saver *saver, uint64_t ticket, struct problem *problem);

/* Saves the scene before it returns, unless the disk already holds the same. 0 or -errno. */
int saver_finish(struct saver *saver, const struct scene *scene);
