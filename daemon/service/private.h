/* What the files of the service share. */
#pragma once

#include "common/log.h"
#include "daemon/service/presenter.h"
#include "daemon/service/saver.h"
#include "daemon/service/service.h"

struct service {
	struct service_config config;
	struct scene_config scene_config;
	struct scene scene;
	struct bitmap splash;
	/* Those whose transient screens are still to be removed. */
	uint64_t departed[LIMIT_SCREENS];
	size_t departed_count;
	/* The scene as observers know it, and its screen that shows. */
	struct scene announced;
	const struct screen *visible;

	struct presenter presenter;
	struct saver *saver; /* NULL if nothing is saved. */
	struct scheduler *scheduler;
	struct startup *startup; /* NULL if there is no such file. */
	LIST_HEAD(, observer) observers;
	struct notices unposted; /* Of the request that has just been committed. */
	bool is_posting;
	bool has_logged_off;
	struct log_gate off_gate;
	const char *mqtt_health;

	struct event *timer, *panel_news;
	struct wall_watch *wall_watch;
	int64_t timer_ms, started_ms;
	uint64_t requests, errors, save_errors, last_session;
	size_t clients;
	size_t crowd; /* The most clients since memory was last given back. */
};

/* Draws the consequences of a change to the scene, or of time having passed. */
void service_settle(struct service *service);

/* Sends the scene to the panel at once, or starts to, unless it is there. */
void service_present(struct service *service);
