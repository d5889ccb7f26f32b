/* What those who decode for an image widget must know of it. */
#pragma once

#include "daemon/scene/widgets/widget.h"

/* Whether the format, which may be NULL, is raw. If it names a size, that is set. */
bool picture_raw_size(const char *format, struct size *size);

/* The size that the widget's next picture should have at most. */
struct size picture_room(const struct widget *widget);
