/* What the daemon and systemd tell each other. Without systemd, all of it does nothing. */
#pragma once

#include "daemon/service/service.h"

struct supervisor;

/* Gives each socket that systemd passed to take(), until that fails. 0 or a negative errno. */
int supervisor_pass_sockets(int (*take)(void *context, int fd, const char *name,
					struct reason *reason),
			    void *context, struct reason *reason);

/*
 * Reports that the daemon is ready; from then on keeps the status line true, and feeds the
 * watchdog while the panel's thread makes progress. summary, which is copied, is the status while
 * all is well. The other arguments must outlive the result. NULL if out of memory.
 */
struct supervisor *supervisor_start(struct event_base *base, struct service *service,
				    struct panel *panel, const char *summary);

/* Reports that the daemon is stopping. Harmless on NULL. */
void supervisor_stop(struct supervisor *supervisor);

void supervisor_reloading(void);
void supervisor_reloaded(void);
