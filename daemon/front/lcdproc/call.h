/* What the handlers of the protocol's commands share. */
#pragma once

#include "daemon/front/lcdproc/client.h"
#include "daemon/front/lcdproc/line.h"

#define LP_MAX_PLACE 1000000 /* Larger numbers mean the same, and could overflow. */
#define LP_MAX_TICKS 100000000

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
lp_handler lp_menu_add_item_command, lp_menu_set_item_command, lp_menu_del_item_command;
lp_handler lp_menu_goto_command, lp_menu_set_main_command;

/* Refuses the call and returns false if the id is too long. */
bool lp_check_id(const struct lp_call *call, const char *id);

/* The screen that the first word names. If there is none, the call is refused with these words. */
struct lp_screen *lp_require_screen(const struct lp_call *call, const char *refusal);
