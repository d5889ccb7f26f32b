/* What the handlers of the protocol's commands share. */
#pragma once

#include "daemon/front/lcdproc/client.h"
#include "daemon/front/lcdproc/line.h"
#include "daemon/front/lcdproc/screen.h"

#define LP_SUCCESS "success"
#define LP_MAX_PLACE 1000000 /* Larger numbers mean the same, and could overflow. */
#define LP_MAX_TICKS 100000000

struct lp_client {
	struct lp_client_config config;
	bool has_greeted, has_left;
	bool awaits_noop; /* Its reply waits until the scene has every change. */
	bool is_dark;
	enum lp_light light;
	TAILQ_HEAD(, lp_screen) screens;
	unsigned int screens_made;
	struct lp_screen *in_flight; /* That a running batch is about. */
	bool is_removing;
	int64_t rest_until_ms;
};

/* The words after a command's name, of which there are as many as its row allows. */
struct lp_call {
	struct lp_client *client;
	const char *const *words;
	int count;
	int64_t now_ms;
};

typedef void lp_handler(const struct lp_call *call);

lp_handler lp_screen_add_command, lp_screen_set_command, lp_screen_del_command;
lp_handler lp_backlight_command;
lp_handler lp_widget_add_command, lp_widget_set_command, lp_widget_del_command;

/* Control characters are replaced, so that a reply is always one line. */
void lp_reply(struct lp_client *client, const char *format, ...)
	__attribute__((format(printf, 2, 3)));
#define lp_refuse(client, ...) lp_reply(client, "huh? " __VA_ARGS__)

/* Refuses the call and returns false if the id is too long. */
bool lp_check_id(const struct lp_call *call, const char *id);

/* Returns NULL if the client has no such screen. */
struct lp_screen *lp_find_screen(const struct lp_client *client, const char *id);

/* The screen that the first word names. If there is none, the call is refused with these words. */
struct lp_screen *lp_require_screen(const struct lp_call *call, const char *refusal);
