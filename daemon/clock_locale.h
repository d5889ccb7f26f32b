/* The locale that names days and months. It has no LC_NUMERIC, so numbers cannot follow it. */
#pragma once

#include <locale.h>

#include "common/reason.h"

/* Leaves *locale alone for C. Call freelocale() on any other, even on failure. 0 or -EINVAL. */
int clock_locale_open(locale_t *locale, const char *name, struct reason *reason);
