/* Runs an LCDproc client against a scene, with no socket and on a clock of its own. */
#pragma once

#include "daemon/front/lcdproc/commands.h"

struct driver {
	struct module module;
	struct scene_config scene_config;
	struct scene scene;
	struct lp_client *client;
	int64_t now_ms;
	int batches;
	size_t largest_batch;
	char last_reply[1024], last_event[256];
};

/* The client has said hello, and has one screen, s, which the scene has accepted. */
struct driver *driver_new(const char *module, bool native, bool has_backlight);
void driver_free(struct driver *driver);

/* Sends a line, runs the batches that it makes due, and returns the last reply. */
const char *driver_say(struct driver *driver, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/* Lets time pass, and runs each batch when it is due. Every batch must succeed. */
void driver_wait(struct driver *driver, int64_t ms);

/* Starts or ends the turn of s. */
void driver_show(struct driver *driver, bool shown);

/* s as the scene has it, or NULL. */
const struct screen *driver_screen(const struct driver *driver);
