/* The front ends that the daemon has, and the sockets that lead to each. */
#pragma once

#include "daemon/front/front_end.h"
#include "daemon/settings/settings.h"

struct front_ends;

/* The settings must outlive the result. NULL if out of memory. */
struct front_ends *front_ends_new(const struct settings *settings);

/* Free the listeners and the server first. Harmless on NULL. */
void front_ends_free(struct front_ends *ends);

/* Adds the sockets that systemd passed and those that the settings name, as listeners_add() does.
 */
int front_ends_listen(struct front_ends *ends, struct listeners *listeners, struct reason *reason);

/* Tries the files that their options name. Returns 0 or -EINVAL. */
int front_ends_check(const struct front_ends *ends, struct reason *reason);

/* Copies the context, and gives each its own options. Returns 0 or a negative errno. */
int front_ends_start(struct front_ends *ends, const struct front_context *context,
		     struct reason *reason);

/* Has each read its files again. Returns false if none has any. */
bool front_ends_reload(struct front_ends *ends);

/* Harmless on NULL, and on those that have not started. */
void front_ends_stop(struct front_ends *ends);
