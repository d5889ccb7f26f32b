/* A screen and its widgets, as an LCDproc client has described them. */
#pragma once

#include <stdbool.h>
#include <sys/queue.h>

#include "daemon/front/lcdproc/text.h"
#include "daemon/scene/moment.h"
#include "protocol/limit.h"

#define LP_TICK_MS 125 /* The protocol counts time in eighths of a second. */

enum lp_type {
	LP_STRING,
	LP_TITLE,
	LP_HBAR,
	LP_VBAR,
	LP_PBAR,
	LP_ICON,
	LP_SCROLLER,
	LP_FRAME,
	LP_NUM,
};

#define LP_NUM_COLON 10

/* What widget_set says. Cells count from 1. Which fields apply depends on the type. */
struct lp_value {
	int left, top, right, bottom;
	int amount; /* A bar's dots or thousandths, a big digit, or the rows within a frame. */
	char direction;
	int speed; /* Ticks a step; if negative, steps a tick; 0 is still. */
	struct lp_text text, end_text;
};

TAILQ_HEAD(lp_widgets, lp_widget);

struct lp_widget {
	enum lp_type type;
	bool is_set;
	struct lp_value value;
	struct lp_widget *frame; /* NULL if it lies on the screen itself. */
	struct lp_widgets children;
	TAILQ_ENTRY(lp_widget) link;
	char id[];
};

enum lp_priority { LP_HIDDEN, LP_BACKGROUND, LP_INFO, LP_FOREGROUND, LP_ALERT, LP_INPUT };
enum lp_cursor { LP_CURSOR_OFF, LP_CURSOR_ON, LP_CURSOR_UNDER, LP_CURSOR_BLOCK };
enum lp_light { LP_LIGHT_OPEN, LP_LIGHT_ON, LP_LIGHT_OFF, LP_LIGHT_BLINK, LP_LIGHT_FLASH };

enum lp_life {
	LP_NEW, /* The scene has yet to accept it. */
	LP_LIVE,
	LP_DELETED, /* The scene has yet to drop it. */
};

struct lp_screen {
	char name[LIMIT_NAME_BYTES + 1]; /* In the scene. */
	enum lp_life life;

	enum lp_priority priority;
	int cols, rows, duration_ticks;
	enum lp_light light;
	enum lp_cursor cursor;
	int cursor_x, cursor_y;

	struct lp_widgets widgets; /* In the order of painting. */
	int widget_count, text_cells;

	/* The first and the last change that the scene has not had, or NEVER. */
	int64_t first_change_ms, last_change_ms;
	int label_count; /* That it has in the scene. */

	/* Its age is the time that it has been on show, so nothing moves while it is not. */
	int64_t shown_ms; /* NEVER if it is not on show. */
	int64_t earlier_age_ms;
	int64_t moves_at_age_ms, ends_at_age_ms;

	TAILQ_ENTRY(lp_screen) link;
	char id[];
};

/* Copies the id. Returns NULL if out of memory. */
struct lp_screen *lp_screen_new(const char *id, int cols, int rows);
void lp_screen_free(struct lp_screen *screen);

/* Looks within frames too. Returns NULL if there is none. */
struct lp_widget *lp_screen_find(const struct lp_screen *screen, const char *id);

/* frame may be NULL. Returns 0, -ENOSPC for too many widgets, -ELOOP if too deep, or -ENOMEM. */
int lp_screen_add(struct lp_screen *screen, struct lp_widget *frame, const char *id,
		  enum lp_type type);

/* Takes over the value's texts, even if it returns -ENOSPC for too much text. */
int lp_screen_set(struct lp_screen *screen, struct lp_widget *widget, struct lp_value *value);

/* A frame takes its widgets with it. */
void lp_screen_remove(struct lp_screen *screen, struct lp_widget *widget);

void lp_value_release(struct lp_value *value);

void lp_screen_touch(struct lp_screen *screen, int64_t now_ms);
void lp_screen_show(struct lp_screen *screen, bool shown, int64_t now_ms);
int64_t lp_screen_age(const struct lp_screen *screen, int64_t now_ms);

/* When a live screen should next be drawn, or its time is up; or NEVER. */
int64_t lp_screen_due(const struct lp_screen *screen, bool may_move);
