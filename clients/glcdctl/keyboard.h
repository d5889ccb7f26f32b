/* What a terminal's keyboard sends, as the display's keys. */
#pragma once

#include <stddef.h>

/*
 * Takes one key's bytes off the front of what was typed, which must not be empty. Returns how many.
 * *key becomes the name of one of the display's keys, or NULL.
 */
size_t keyboard_take(const char *typed, const char **key);
