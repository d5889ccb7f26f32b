/* The service on the emulator, with one client and a clock that only the test moves. */
#pragma once

#include "daemon/draw/cell_font.h"
#include "daemon/service/session.h"

struct workbench {
	struct moment now;
	struct service *service;
	int frames;	   /* Sent to the panel. */
	char events[1024]; /* Such as "-a !a +b " for a hidden, a removed and b shown. */
	char state_path[64];

	struct event_base *base;
	struct display_config display;
	struct fonts *fonts;
	struct icons *icons;
	struct cell_font *grid_font, *panel_font;
	struct panel *panel;
	struct session *session;
	struct observer observer;
	char state_dir[32];
	const char *message;
	bool answered;
};

struct workbench *workbench_new(bool saves);
void workbench_free(struct workbench *bench);

/* Runs a request, written with single quotes, which must succeed. */
void workbench_send(struct workbench *bench, const char *message);

/* Lets time pass, ticking only when the service's timer would. */
void workbench_wait(struct workbench *bench, int64_t ms);

/* How long until the service's timer fires, or NEVER. */
int64_t workbench_timer(struct workbench *bench);

/* The emulator's glass, once all is on it. */
struct bitmap workbench_glass(struct workbench *bench);
