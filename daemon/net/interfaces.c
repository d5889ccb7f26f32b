#include "daemon/net/interfaces.h"

#include <arpa/inet.h>
#include <errno.h>
#include <ifaddrs.h>
#include <linux/rtnetlink.h>
#include <net/if.h>
#include <stdbool.h>
#include <stdlib.h>
#include <unistd.h>

struct interface_watch {
	int fd;
	struct event *event;
	void (*changed)(void *context);
	void *context;
};

/* What the messages say does not matter, nor whether some were lost: the list is read afresh. */
static void on_news(evutil_socket_t fd, short what, void *context)
{
	struct interface_watch *watch = context;

	(void)what;
	while (recv(fd, NULL, 0, MSG_TRUNC) >= 0 || errno == ENOBUFS)
		continue;
	watch->changed(watch->context);
}

struct interface_watch *interface_watch_new(struct event_base *base, void (*changed)(void *context),
					    void *context)
{
	const struct sockaddr_nl groups = {
		.nl_family = AF_NETLINK,
		.nl_groups = RTMGRP_LINK | RTMGRP_IPV4_IFADDR | RTMGRP_IPV6_IFADDR,
	};
	struct interface_watch *watch = malloc(sizeof(*watch));

	if (!watch)
		return NULL;
	*watch = (struct interface_watch){
		.fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC | SOCK_NONBLOCK, NETLINK_ROUTE),
		.changed = changed,
		.context = context,
	};
	if (watch->fd >= 0 &&
	    bind(watch->fd, (const struct sockaddr *)&groups, sizeof(groups)) == 0)
		watch->event = event_new(base, watch->fd, EV_READ | EV_PERSIST, on_news, watch);
	if (!watch->event || event_add(watch->event, NULL) < 0) {
		int error = errno;

		interface_watch_free(watch);
		errno = error;
		return NULL;
	}
	return watch;
}

void interface_watch_free(struct interface_watch *watch)
{
	if (!watch)
		return;
	if (watch->event)
		event_free(watch->event);
	if (watch->fd >= 0)
		close(watch->fd);
	free(watch);
}

static bool spell_usable(const struct ifaddrs *entry, int family, char text[INET6_ADDRSTRLEN])
{
	const void *any = entry->ifa_addr;
	const struct sockaddr_in6 *v6 = any;
	const struct sockaddr_in *v4 = any;

	if (!any || entry->ifa_addr->sa_family != family ||
	    (entry->ifa_flags & (IFF_RUNNING | IFF_LOOPBACK)) != IFF_RUNNING)
		return false;
	if (family == AF_INET)
		return inet_ntop(family, &v4->sin_addr, text, INET6_ADDRSTRLEN);
	return !IN6_IS_ADDR_LINKLOCAL(&v6->sin6_addr) &&
	       inet_ntop(family, &v6->sin6_addr, text, INET6_ADDRSTRLEN);
}

void interfaces_list(void (*visit)(void *context, const char *address), void *context)
{
	char text[INET6_ADDRSTRLEN];
	struct ifaddrs *list;

	if (getifaddrs(&list) < 0)
		return;
	for (const struct ifaddrs *entry = list; entry; entry = entry->ifa_next)
		if (spell_usable(entry, AF_INET, text))
			visit(context, text);
	for (const struct ifaddrs *entry = list; entry; entry = entry->ifa_next)
		if (spell_usable(entry, AF_INET6, text))
			visit(context, text);
	freeifaddrs(list);
}
