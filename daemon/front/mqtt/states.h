/* What the display publishes of itself: events, states, the picture and its discovery. */
#pragma once

#include "daemon/front/front_end.h"
#include "daemon/front/mqtt/link.h"
#include "daemon/front/mqtt/route.h"

struct states;

/* The link must outlive it. NULL if out of memory. */
struct states *states_new(const struct front_context *context, struct link *link);

/* Harmless on NULL. */
void states_free(struct states *states);

/* The link has a new connection, to a broker that may have forgotten everything. */
void states_join(struct states *states);

void states_notice(struct states *states, const struct notice *notice);

/* Takes a message of ROUTE_BIRTH or ROUTE_CONFIG. It publishes nothing before it returns. */
void states_receive(struct states *states, const struct delivery *delivery, enum route_kind kind);
