/* What the event stream tells. Each event is the whole state of its topic, so any may be skipped.
 */
#pragma once

#include "daemon/service/service.h"

enum topic { TOPIC_MODULE, TOPIC_FRAME, TOPIC_SCREENS, TOPIC_PANEL, TOPIC_COUNT };

enum topic topic_of_notice(enum notice_kind kind);

/* The topic as a server-sent event, which the caller frees. NULL if out of memory. */
char *topic_event(enum topic topic, const struct service *service);
