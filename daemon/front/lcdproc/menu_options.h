/* The options of a menu's items. What is wrong is refused, and the rest is set all the same. */
#pragma once

#include "daemon/front/lcdproc/call.h"

/* Takes the call's words from the first on. */
void lp_set_options(const struct lp_call *call, struct lp_item *item, int first);

/* Sets LP_PREV or LP_NEXT. */
void lp_set_way(struct lp_item *item, enum lp_item_text which, const char *way);
