#include "daemon/front/keys/path_watch.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/inotify.h>
#include <unistd.h>

#define CHANGES (IN_CREATE | IN_DELETE | IN_MOVE | IN_ATTRIB | IN_MOVE_SELF | IN_ONLYDIR)

struct path_watch {
	const char *path;
	void (*on_change)(void *context);
	void *context;
	int fd, folder;
	struct event *event;
};

/* Watches the nearest folder above the path that can be watched. Returns as inotify does. */
static int watch_nearest(const struct path_watch *watch)
{
	char copy[PATH_MAX], *path = copy;
	int folder;

	snprintf(copy, sizeof(copy), "%s", watch->path);
	do {
		path = dirname(path);
		folder = inotify_add_watch(watch->fd, path, CHANGES);
	} while (folder < 0 && path[1]);
	return folder;
}

/* A nearer folder may appear while this looks, so it looks until it finds the same one twice. */
static void aim(struct path_watch *watch)
{
	int folder;

	while ((folder = watch_nearest(watch)) != watch->folder) {
		if (watch->folder >= 0)
			inotify_rm_watch(watch->fd, watch->folder);
		watch->folder = folder;
	}
}

static void on_news(evutil_socket_t fd, short what, void *context)
{
	struct path_watch *watch = context;
	char news[4096];

	(void)what;
	if (read(fd, news, sizeof(news)) <= 0)
		return;
	aim(watch);
	watch->on_change(watch->context);
}

struct path_watch *path_watch_new(struct event_base *base, const char *path,
				  void (*on_change)(void *context), void *context)
{
	struct path_watch *watch = malloc(sizeof(*watch));
	int err;

	if (!watch)
		return NULL;
	*watch = (struct path_watch){ path, on_change, context,
				      .fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC), .folder = -1 };
	if (watch->fd >= 0)
		aim(watch);
	if (watch->folder >= 0)
		watch->event = event_new(base, watch->fd, EV_READ | EV_PERSIST, on_news, watch);
	if (watch->event && event_add(watch->event, NULL) == 0)
		return watch;
	err = errno;
	path_watch_free(watch);
	errno = err;
	return NULL;
}

void path_watch_free(struct path_watch *watch)
{
	if (!watch)
		return;
	if (watch->event)
		event_free(watch->event);
	if (watch->fd >= 0)
		close(watch->fd);
	free(watch);
}
