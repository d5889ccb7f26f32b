/* A widget's icon and title. */
#pragma once

#include "daemon/scene/widgets/kind.h"

/* What it needs in that placement, where its title wraps at the width. Without either, nothing. */
struct size caption_size(const struct widget *widget, const struct placement *placement, int width);

void caption_paint(const struct widget *widget, struct bitmap *bitmap, struct rect area);

static inline bool has_title(const struct widget *widget)
{
	return widget->args.title && *widget->args.title;
}
