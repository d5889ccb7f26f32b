/* The daemon's parts, put together in order and taken apart in reverse. */
#pragma once

#include "daemon/settings/settings.h"

struct app;

/* The settings must outlive the result. NULL if out of memory. */
struct app *app_new(const struct settings *settings);

/*
 * Stops whatever was started: the listeners first, the panel last. Returns 0, or a negative errno
 * if the state could not be saved. Harmless on NULL.
 */
int app_free(struct app *app);

/*
 * Reads the files that the settings name and checks the listeners, disturbing no daemon that
 * runs. Returns 0; -EINVAL if a setting is at fault; or another negative errno, as do those below.
 */
int app_prepare(struct app *app, struct reason *reason);

/* Runs a prepared daemon's start-up file, if it has one, on a scene that is then thrown away. */
int app_try_startup(struct app *app, struct reason *reason);

/* Binds the listeners, claims the panel, and serves until SIGTERM or SIGINT. */
int app_run(struct app *app, struct reason *reason);

/* Says in one line what a prepared daemon drives, and where it listens. */
void app_describe(const struct app *app, struct reason *text);

/* Logs what is risky about a wiring that is valid. app_prepare() does this too. */
void app_warn_of_wiring(const struct display_config *display);
