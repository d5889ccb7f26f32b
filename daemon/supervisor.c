#include "daemon/supervisor.h"

#include <errno.h>
#include <inttypes.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "common/log.h"
#include "common/utf8.h"
#include "config.h"

#if HAVE_SYSTEMD
#include <systemd/sd-daemon.h>
#else
#define SD_LISTEN_FDS_START 3
#define sd_listen_fds_with_names(unset, names) 0
#define sd_notify(unset, state) ((void)(state))
#define sd_watchdog_enabled(unset, period_us) 0
#endif

#define US_PER_S 1000000

struct supervisor {
	struct observer observer;
	struct service *service;
	struct panel *panel;
	struct event *watchdog;
	struct log_gate stuck;
	char summary[160];
};

int supervisor_pass_sockets(int (*take)(void *context, int fd, const char *name,
					struct reason *reason),
			    void *context, struct reason *reason)
{
	char **names = NULL;
	int count = sd_listen_fds_with_names(true, &names);
	int err = 0;

	if (count < 0)
		return reason_set(reason, count,
				  "cannot take the sockets that LISTEN_FDS names: %s",
				  strerror(-count));
	for (int i = 0; i < count; i++) {
		if (err == 0)
			err = take(context, SD_LISTEN_FDS_START + i, names[i], reason);
		free(names[i]);
	}
	free(names);
	return err;
}

static void send_status(const struct supervisor *supervisor)
{
	const char *health = service_health(supervisor->service);
	char message[1024];

	if (strcmp(health, "ok") == 0)
		snprintf(message, sizeof(message), "STATUS=Driving %s", supervisor->summary);
	else
		snprintf(message, sizeof(message), "STATUS=Panel fault: %s", health);

	/* A second line would be read as another assignment, and bad UTF-8 voids the message. */
	message[strcspn(message, "\n")] = '\0';
	utf8_repair(message);
	sd_notify(false, message);
}

static void on_notice(struct observer *observer, const struct notice *notice)
{
	if (notice->kind == NOTICE_PANEL)
		send_status(observer->context);
}

static void on_watchdog(evutil_socket_t fd, short events, void *context)
{
	struct supervisor *supervisor = context;

	(void)fd, (void)events;
	if (panel_is_stuck(supervisor->panel))
		log_gated(&supervisor->stuck, LOG_ERR,
			  "the panel's thread is stuck; leaving it to systemd's watchdog");
	else
		sd_notify(false, "WATCHDOG=1");
}

static int start_watchdog(struct supervisor *supervisor, struct event_base *base)
{
	struct timeval interval;
	uint64_t period_us = 0;

	if (sd_watchdog_enabled(false, &period_us) <= 0)
		return 0;
	interval.tv_sec = (time_t)(period_us / 2 / US_PER_S);
	interval.tv_usec = (suseconds_t)(period_us / 2 % US_PER_S);

	supervisor->watchdog = event_new(base, -1, EV_PERSIST, on_watchdog, supervisor);
	return supervisor->watchdog ? event_add(supervisor->watchdog, &interval) : -ENOMEM;
}

struct supervisor *supervisor_start(struct event_base *base, struct service *service,
				    struct panel *panel, const char *summary)
{
	struct supervisor *supervisor = calloc(1, sizeof(*supervisor));

	if (!supervisor)
		return NULL;
	supervisor->observer = (struct observer){ .notice = on_notice, .context = supervisor };
	supervisor->service = service;
	supervisor->panel = panel;
	snprintf(supervisor->summary, sizeof(supervisor->summary), "%s", summary);

	service_observe(service, &supervisor->observer);
	if (start_watchdog(supervisor, base) < 0) {
		supervisor_stop(supervisor);
		return NULL;
	}
	send_status(supervisor);
	sd_notify(false, "READY=1");
	return supervisor;
}

void supervisor_stop(struct supervisor *supervisor)
{
	if (!supervisor)
		return;
	sd_notify(false, "STOPPING=1");
	service_unobserve(supervisor->service, &supervisor->observer);
	if (supervisor->watchdog)
		event_free(supervisor->watchdog);
	free(supervisor);
}

void supervisor_reloading(void)
{
	struct timespec now;
	char message[64];

	clock_gettime(CLOCK_MONOTONIC, &now);
	snprintf(message, sizeof(message), "RELOADING=1\nMONOTONIC_USEC=%" PRIu64,
		 (uint64_t)now.tv_sec * US_PER_S + (uint64_t)now.tv_nsec / 1000);
	sd_notify(false, message);
}

void supervisor_reloaded(void)
{
	sd_notify(false, "READY=1");
}
