/* Subscribes, and runs what comes as one client of the service. */
#pragma once

#include "daemon/front/front_end.h"
#include "daemon/front/mqtt/link.h"
#include "daemon/front/mqtt/route.h"

struct intake;

/* The link must outlive it. NULL if out of memory. */
struct intake *intake_new(const struct front_context *context, struct link *link);

/* Harmless on NULL. */
void intake_free(struct intake *intake);

/* The link has a new connection. After any backlog, it subscribes and then says "online". */
void intake_join(struct intake *intake);

/* Queues a copy. Returns false if the wire should wait, until the intake resumes it. */
bool intake_receive(struct intake *intake, const struct delivery *delivery, enum route_kind kind);

/* The screens have changed, or the wire has room again. */
void intake_wake(struct intake *intake);
