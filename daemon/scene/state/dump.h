/* The commands that would build the lasting part of a scene from nothing. */
#pragma once

#include "daemon/scene/scene.h"

/* Takes one command, which lasts only for the call. Returns 0 or a negative errno. */
typedef int recipe_sink(void *context, const struct command *command);

/* It only reads the scene, so any thread may run it on a copy. Returns the sink's first error. */
int recipe_write(const struct scene *scene, recipe_sink *sink, void *context);

/* Whether two copies of a scene are sure to have the same recipe. It takes no time. */
bool recipe_is_same(const struct scene *a, const struct scene *b);
