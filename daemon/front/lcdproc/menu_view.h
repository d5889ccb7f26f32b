/* Shows the menu that is open as a menu widget, on a screen of its host. */
#pragma once

#include "daemon/front/lcdproc/client.h"

/* The commands that show it, or take it away if it is closed. Returns 0 or -ENOMEM. */
int lp_menu_view(struct request *request, const struct lp_client *host);
