/* The topic that a widget follows. A front end does the following; this is who may. */
#pragma once

#include "daemon/scene/widgets/kind.h"

/* Checks the topic and the pointer that the change gives. Returns 0, or -EINVAL with a problem. */
int source_check(const struct widget_draft *draft);
