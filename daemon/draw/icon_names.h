/* Which icon stands in for one that a font, or our own set, lacks. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define ICON_NAME_MAX 55 /* Bytes, without "mdi:". The longest in Material Design Icons has 42. */

struct icon_name {
	char text[ICON_NAME_MAX + 1];
};

/* Makes the name that of the next best icon. Returns false if there is none. */
bool icon_name_simplify(struct icon_name *name);

/* The names that have a stand-in listed. Returns NULL past the last. */
const char *icon_alias_at(size_t index);
