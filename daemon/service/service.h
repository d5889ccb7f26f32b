/*
 * The daemon without its sockets: the scene, the commands that change it, and the way from
 * there to the panel. Front ends talk to it through sessions.
 */
#pragma once

#include <event2/event.h>
#include <locale.h>
#include <sys/queue.h>

#include "daemon/draw/fonts.h"
#include "daemon/draw/icons.h"
#include "daemon/panel/panel.h"
#include "daemon/scene/keys.h"
#include "daemon/scene/moment.h"
#include "protocol/notice.h"

/* All that the pointers lead to must outlive the service. */
struct service_config {
	const struct display_config *display;
	struct panel *panel;
	struct fonts *fonts;
	struct icons *icons;
	struct cell_font *cell_font;	       /* Not the one that the panel thread uses. */
	locale_t locale;		       /* For clocks; 0 is the C locale. */
	const struct strings *readable_topics; /* As in struct scene_config. */
	bool has_dimmer;
	int max_fps;
	const char *state_dir;	  /* NULL if nothing is saved. */
	const char *startup_file; /* NULL if there is none. */
	bool splash;		  /* If there is neither saved state nor that file. */
	/* NULL is the system's clocks. Whoever moves another must call service_tick(). */
	struct moment (*clock)(void *context);
	void *clock_context;
};

struct service;

/*
 * Restores the saved state, runs the start-up file if that is due, and sends the first frame.
 * Returns 0; -EINVAL for a bad start-up file and no saved state; or another negative errno.
 */
int service_start(struct service **result, struct event_base *base,
		  const struct service_config *config, struct reason *reason);

/* Runs the start-up file on a scene that is then thrown away. It needs no panel. */
int service_try_startup(const struct service_config *config, struct reason *reason);

/*
 * Close the sessions first. Submits the last frame, saves the state and frees the service. Returns
 * 0, or the save's negative errno, which has been logged. Harmless on NULL.
 */
int service_stop(struct service *service);

/* Runs the start-up file if it has changed, in turn with the clients, and logs the outcome. */
void service_reload(struct service *service);

/* Replaces the picture of the scene's splash, which starts blank. */
void service_set_splash(struct service *service, const struct bitmap *picture);

/* Does what has fallen due, as its timer does. Returns the time set on that timer, or NEVER. */
int64_t service_tick(struct service *service);

struct moment service_now(const struct service *service);
const struct scene_config *service_scene_config(const struct service *service);
const struct module *service_module(const struct service *service);

/* "ok", or what is wrong with the panel. Valid until the event loop runs again. */
const char *service_health(const struct service *service);

/* For stats. The text may change in place, and must last until it is replaced. NULL is off. */
void service_set_mqtt_health(struct service *service, const char *health);

/* The scene as observers know it, and its screen that shows. Valid as service_health() is. */
const struct scene *service_scene(const struct service *service);
const struct screen *service_visible(const struct service *service);

/* The frame that was last sent to the panel. */
const struct frame *service_frame(const struct service *service);

/* Set notice, which may look at the service but not change it, nor its sessions and observers. */
struct observer {
	void (*notice)(struct observer *observer, const struct notice *notice);
	void *context;
	LIST_ENTRY(observer) link;
};

/* Unobserving is harmless on an observer that started as all zeroes and is not observing. */
void service_observe(struct service *service, struct observer *observer);
void service_unobserve(struct service *service, struct observer *observer);

/* There is one at most, which must last until it is replaced. NULL is none. */
void service_set_key_claimant(struct service *service, const struct key_claimant *claimant);

/* Tells every observer, before it returns. Any part may post, but not from within notice(). */
void service_post(struct service *service, const struct notice *notice);
