/*
 * What the display starts with: saved state, the start-up file or the splash. The file runs whole
 * or not at all, and only if it is not the one that last ran.
 */
#pragma once

#include "daemon/scene/scene.h"

struct service;
struct startup;

/* Both return 0 or a negative errno: -EINVAL with the file and line at fault. */
int startup_load_scene(struct service *service, struct reason *reason);
int startup_try(const char *path, const struct scene_config *config, struct reason *reason);

/* The task that runs the file again among the service's clients. NULL if out of memory. */
struct startup *startup_new(struct service *service);
void startup_free(struct startup *startup);

/* Reads the file anew, and logs what comes of it. A run that is under way is abandoned. */
void startup_reload(struct startup *startup);
