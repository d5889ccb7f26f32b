/* Says when a path may have come, gone or changed its permissions, even if its folders do too. */
#pragma once

#include <event2/event.h>

struct path_watch;

/* The path must outlive the watch. Returns NULL with errno set. */
struct path_watch *path_watch_new(struct event_base *base, const char *path,
				  void (*on_change)(void *context), void *context);
void path_watch_free(struct path_watch *watch);
