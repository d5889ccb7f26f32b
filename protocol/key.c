#include "protocol/key.h"

#include <string.h>

static const char *const keys[NAV_COUNT] = {
	[NAV_UP] = "up",       [NAV_DOWN] = "down",   [NAV_LEFT] = "left",
	[NAV_RIGHT] = "right", [NAV_ENTER] = "enter", [NAV_BACK] = "back",
};

enum nav nav_of_key(const char *key)
{
	for (enum nav nav = NAV_UP; nav < NAV_COUNT; nav++)
		if (strcmp(keys[nav], key) == 0)
			return nav;
	return NAV_NONE;
}

const char *nav_key(enum nav nav)
{
	return keys[nav];
}

bool stroke_raises(const struct key_stroke *stroke)
{
	return stroke->nav == NAV_RIGHT || stroke->nav == (stroke->is_turned ? NAV_DOWN : NAV_UP);
}
