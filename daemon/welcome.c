#include "daemon/welcome.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/utf8.h"
#include "daemon/draw/splash.h"
#include "daemon/net/interfaces.h"
#include "daemon/scene/scene.h"

#define SEPARATOR ", "
#define UNIX_PREFIX "unix:"

struct welcome {
	struct service *service;
	struct listeners *listeners;
	struct interface_watch *watch; /* NULL without netlink, and once the splash has gone. */
};

static void add_address(void *lines, const char *address)
{
	splash_add_line(lines, address, strlen(address));
}

static void add_listeners(struct splash_lines *lines, const char *description, bool local)
{
	for (const char *at = description; *at; at += strspn(at, SEPARATOR)) {
		size_t length = strcspn(at, ",");

		if ((strncmp(at, UNIX_PREFIX, strlen(UNIX_PREFIX)) == 0) == local)
			splash_add_line(lines, at, length);
		at += length;
	}
}

static void gather(const struct welcome *welcome, struct splash_text *text)
{
	struct reason description = { "" };

	gethostname(text->host, sizeof(text->host) - 1);
	text->host[utf8_valid_length(text->host, strlen(text->host))] = '\0';
	if (welcome->watch)
		interfaces_list(add_address, &text->addresses);
	else
		add_address(&text->addresses, "address unknown");
	listeners_describe(welcome->listeners, &description);
	add_listeners(&text->listeners, description.text, false);
	text->network_listeners = text->listeners.count;
	add_listeners(&text->listeners, description.text, true);
}

static void stop_watching(struct welcome *welcome)
{
	listeners_watch(welcome->listeners, NULL, NULL);
	interface_watch_free(welcome->watch);
	welcome->watch = NULL;
}

static void redraw(void *context)
{
	struct welcome *welcome = context;
	const struct scene *scene = service_scene(welcome->service);
	struct splash_text text = { 0 };
	struct bitmap picture;

	if (!scene->splash) {
		stop_watching(welcome);
		return;
	}
	gather(welcome, &text);
	bitmap_init(&picture, scene->splash->width, scene->splash->height);
	draw_splash(&picture, scene->config->fonts, &text);
	service_set_splash(welcome->service, &picture);
}

struct welcome *welcome_new(struct event_base *base, struct service *service,
			    struct listeners *listeners)
{
	struct welcome *welcome = malloc(sizeof(*welcome));

	if (!welcome)
		return NULL;
	*welcome =
		(struct welcome){ service, listeners, interface_watch_new(base, redraw, welcome) };
	if (!welcome->watch)
		log_warning(
			"the splash cannot show this host's addresses, which takes AF_NETLINK: %s",
			strerror(errno));
	listeners_watch(listeners, redraw, welcome);
	redraw(welcome);
	return welcome;
}

void welcome_free(struct welcome *welcome)
{
	if (welcome)
		stop_watching(welcome);
	free(welcome);
}
