/* The commands that would build the lasting part of a scene from nothing. */
#pragma once

#include "daemon/scene/scene.h"

/* Takes one command, which lasts only for the call. Returns 0 or a negative errno. */
typedef int dump_sink(void *context, const struct command *command);

/* It only reads the scene, so any thread may run it on a copy. Returns the sink's first error. */
int dump_write(const struct scene *scene, dump_sink *sink, void *context);

/* Whether two copies of a scene are sure to have the same dump. It takes no time. */
bool dump_is_same(const struct scene *a, const struct scene *b);
