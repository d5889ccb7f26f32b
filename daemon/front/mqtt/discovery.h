/* The message by which Home Assistant learns of the display, as one device. */
#pragma once

#include "daemon/front/mqtt/options.h"
#include "daemon/front/mqtt/payload.h"
#include "daemon/service/service.h"

/* Whether the screen is among the options of the select. */
bool discovery_offers(const struct service *service, const struct screen *screen);

/* Whether an earlier configuration has an entity that the display now lacks. */
bool discovery_is_outdated(const struct service *service, const struct mqtt_options *options,
			   struct payload *earlier);

/* With deletes, it deletes the entities that the display lacks. Free it. NULL if out of memory. */
char *discovery_config(const struct service *service, const struct mqtt_options *options,
		       bool deletes);
