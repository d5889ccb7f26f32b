/* This host's addresses on its networks. Netlink tells of their changes, so nothing polls. */
#pragma once

#include <event2/event.h>

struct interface_watch;

/* changed() may free the watch. Returns NULL with errno set. */
struct interface_watch *interface_watch_new(struct event_base *base, void (*changed)(void *context),
					    void *context);
void interface_watch_free(struct interface_watch *watch);

/* Gives the visitor those that another host could use: IPv4 first, and none that is link-local
 * IPv6. */
void interfaces_list(void (*visit)(void *context, const char *address), void *context);
