#include "daemon/front/lcdproc/screen.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "daemon/front/lcdproc/limit.h"

#define DEFAULT_DURATION_TICKS 32

/*
 * An update is many lines with nothing to mark its end, so changes gather before they show: for
 * less than a tick, to keep up with a client that draws at every one, but never mid-burst unless
 * the burst outlasts the tick.
 */
#define GATHER_MS 100
#define QUIET_MS 10

struct lp_screen *lp_screen_new(const char *id, int cols, int rows)
{
	size_t id_size = strlen(id) + 1;
	struct lp_screen *screen = malloc(sizeof(*screen) + id_size);

	if (!screen)
		return NULL;
	*screen = (struct lp_screen){
		.priority = LP_INFO,
		.cols = cols,
		.rows = rows,
		.duration_ticks = DEFAULT_DURATION_TICKS,
		.cursor_x = 1,
		.cursor_y = 1,
		.first_change_ms = NEVER,
		.shown_ms = NEVER,
		.moves_at_age_ms = NEVER,
		.ends_at_age_ms = NEVER,
	};
	TAILQ_INIT(&screen->widgets);
	memcpy(screen->id, id, id_size);
	return screen;
}

static int cells_of(const struct lp_value *value)
{
	return value->text.length + value->end_text.length;
}

void lp_value_release(struct lp_value *value)
{
	free(value->text.cells);
	free(value->end_text.cells);
}

static void free_widgets(struct lp_screen *screen, struct lp_widget *widget)
{
	while (widget) {
		struct lp_widget *next = TAILQ_NEXT(widget, link);

		free_widgets(screen, TAILQ_FIRST(&widget->children));
		screen->widget_count--;
		screen->text_cells -= cells_of(&widget->value);
		lp_value_release(&widget->value);
		free(widget);
		widget = next;
	}
}

void lp_screen_free(struct lp_screen *screen)
{
	free_widgets(screen, TAILQ_FIRST(&screen->widgets));
	free(screen);
}

static struct lp_widget *find_among(const struct lp_widgets *widgets, const char *id)
{
	struct lp_widget *widget, *found = NULL;

	for (widget = TAILQ_FIRST(widgets); widget && !found; widget = TAILQ_NEXT(widget, link))
		found = strcmp(widget->id, id) == 0 ? widget : find_among(&widget->children, id);
	return found;
}

struct lp_widget *lp_screen_find(const struct lp_screen *screen, const char *id)
{
	return find_among(&screen->widgets, id);
}

static struct lp_widgets *widgets_in(struct lp_screen *screen, struct lp_widget *frame)
{
	return frame ? &frame->children : &screen->widgets;
}

int lp_screen_add(struct lp_screen *screen, struct lp_widget *frame, const char *id,
		  enum lp_type type)
{
	struct lp_widgets *siblings = widgets_in(screen, frame);
	size_t id_size = strlen(id) + 1;
	int depth = type == LP_FRAME;
	struct lp_widget *widget;

	for (const struct lp_widget *outer = frame; outer; outer = outer->frame)
		depth++;
	if (depth > LP_LIMIT_FRAME_DEPTH)
		return -ELOOP;
	if (screen->widget_count == LP_LIMIT_WIDGETS)
		return -ENOSPC;
	widget = malloc(sizeof(*widget) + id_size);
	if (!widget)
		return -ENOMEM;

	*widget = (struct lp_widget){ .type = type, .frame = frame };
	TAILQ_INIT(&widget->children);
	memcpy(widget->id, id, id_size);
	TAILQ_INSERT_TAIL(siblings, widget, link);
	screen->widget_count++;
	return 0;
}

int lp_screen_set(struct lp_screen *screen, struct lp_widget *widget, struct lp_value *value)
{
	int cells = screen->text_cells - cells_of(&widget->value) + cells_of(value);

	if (cells > LP_LIMIT_TEXT_CELLS) {
		lp_value_release(value);
		return -ENOSPC;
	}
	screen->text_cells = cells;
	lp_value_release(&widget->value);
	widget->value = *value;
	widget->is_set = true;
	return 0;
}

void lp_screen_remove(struct lp_screen *screen, struct lp_widget *widget)
{
	struct lp_widgets *siblings = widgets_in(screen, widget->frame);

	TAILQ_REMOVE(siblings, widget, link);
	TAILQ_NEXT(widget, link) = NULL;
	free_widgets(screen, widget);
}

void lp_screen_touch(struct lp_screen *screen, int64_t now_ms)
{
	screen->first_change_ms = MIN(screen->first_change_ms, now_ms);
	screen->last_change_ms = now_ms;
}

int64_t lp_screen_age(const struct lp_screen *screen, int64_t now_ms)
{
	return screen->earlier_age_ms + (screen->shown_ms == NEVER ? 0 : now_ms - screen->shown_ms);
}

void lp_screen_show(struct lp_screen *screen, bool shown, int64_t now_ms)
{
	screen->earlier_age_ms = lp_screen_age(screen, now_ms);
	screen->shown_ms = shown ? now_ms : NEVER;
}

static int64_t time_of_age(const struct lp_screen *screen, int64_t age_ms)
{
	if (screen->shown_ms == NEVER || age_ms == NEVER)
		return NEVER;
	return screen->shown_ms + age_ms - screen->earlier_age_ms;
}

int64_t lp_screen_due(const struct lp_screen *screen, bool may_move)
{
	int64_t moves_ms = may_move ? screen->moves_at_age_ms : NEVER;
	int64_t first_ms = screen->first_change_ms;
	int64_t due_ms = time_of_age(screen, MIN(moves_ms, screen->ends_at_age_ms));

	if (first_ms == NEVER)
		return due_ms;
	return MIN(MIN(due_ms, first_ms + LP_TICK_MS),
		   MAX(first_ms + GATHER_MS, screen->last_change_ms + QUIET_MS));
}
