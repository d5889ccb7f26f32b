/* The start-up file. It runs whole or not at all, and only if it is not the one that last ran. */
#pragma once

#include "daemon/scene/scene.h"

struct service;
struct startup;

/*
 * Runs it before it returns. Returns 1 if it ran, 0 if it had no need to, or a negative errno:
 * -EINVAL with the file and line at fault. With only_note, it counts as having run.
 */
int startup_run(struct scene *scene, const char *path, bool only_note, int64_t now_ms,
		struct reason *reason);

/* The task that runs it again among the service's clients. NULL if out of memory. */
struct startup *startup_new(struct service *service);
void startup_free(struct startup *startup);

/* Reads the file anew, and logs what comes of it. A run that is under way is abandoned. */
void startup_reload(struct startup *startup);

void startup_log(const char *path, int result, const struct reason *reason);
