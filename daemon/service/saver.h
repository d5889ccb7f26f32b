/* Saves the scene when that is due, on a thread, so that a slow disk holds nobody up. */
#pragma once

#include <event2/event.h>

#include "daemon/scene/scene.h"

struct keeper;

/*
 * saved() is called on the event loop after each attempt. The folder's name must outlive the
 * keeper. Returns NULL if out of memory or descriptors.
 */
struct keeper *keeper_new(struct event_base *base, const char *folder, void (*saved)(void *context),
			  void *context);

/* Waits for a save that is under way. Harmless on NULL. */
void keeper_free(struct keeper *keeper);

/* Says that a start from the disk as it is would give this very scene. */
void keeper_assume(struct keeper *keeper, const struct scene *scene);

/* Says that the scene has changed. It will be saved in a minute. */
void keeper_touch(struct keeper *keeper, int64_t now_ms);

/* Makes a save due at once. Returns a ticket for keeper_outcome(). */
uint64_t keeper_demand(struct keeper *keeper);

/* When keeper_save() should be called, or NEVER. */
int64_t keeper_due(const struct keeper *keeper);
void keeper_save(struct keeper *keeper, const struct scene *scene, int64_t now_ms);

/* Returns 0 once it is on disk, -EAGAIN until then, or an error with the problem set. */
int keeper_outcome(const struct keeper *keeper, uint64_t ticket, struct problem *problem);

/* Saves the scene before it returns, unless the disk already holds the same. */
void keeper_finish(struct keeper *keeper, const struct scene *scene);
