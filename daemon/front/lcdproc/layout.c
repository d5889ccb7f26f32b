#include "daemon/front/lcdproc/layout.h"

#include <string.h>
#include <sys/param.h>

#define TITLE_MARGIN 3 /* A rule of two cells, and a space. */
#define TITLE_MIN_COLS 8
#define TITLE_SPEED 2
#define CURSOR_TICKS 4
#define FLASH_TICKS 4
#define BLINK_TICKS 2
#define BLINK_PHASES 8
#define PROMILLE 1000

/* The screen, or the inside of a frame. */
struct view {
	struct lp_layout *layout;
	const struct lp_grid *grid;
	int64_t tick;
	struct point origin; /* The layout's cell for a widget at (1, 1). */
	int cols;
	struct rect clip;
};

/* How many steps a motion has made by now. It also notes when the next is. */
static int64_t steps(const struct view *view, int speed)
{
	int64_t next;

	if (speed == 0)
		return 0;
	next = speed < 0 ? view->tick + 1 : (view->tick / speed + 1) * speed;
	view->layout->next_tick = MIN(view->layout->next_tick, next);
	return speed < 0 ? view->tick * -speed : view->tick / speed;
}

/* From 0 to the distance and back, with a step's rest at each end. */
static int bounce(const struct view *view, int distance, int speed)
{
	int phase = distance > 0 ? steps(view, speed) % (2 * (distance + 1)) : 0;

	return phase <= distance || distance <= 0 ? phase : 2 * distance + 1 - phase;
}

static struct rect place(const struct view *view, const struct lp_value *value, int cols, int rows)
{
	return (struct rect){ view->origin.x + value->left - 1, view->origin.y + value->top - 1,
			      MAX(cols, 0), MAX(rows, 0) };
}

static struct rect place_box(const struct view *view, const struct lp_value *value)
{
	return place(view, value, value->right - value->left + 1, value->bottom - value->top + 1);
}

static bool is_visible(const struct view *view, struct rect cells)
{
	return rect_intersect(cells, view->clip).w > 0;
}

static void fill(const struct view *view, struct rect cells, struct lp_cell cell)
{
	cells = rect_intersect(cells, view->clip);
	for (int y = cells.y; y < cells.y + cells.h; y++)
		for (int x = cells.x; x < cells.x + cells.w; x++)
			view->layout->cells[y][x] = cell;
}

/* Fills the box, row after row, with the text from an offset on. A period makes it repeat. */
static void put_text(const struct view *view, struct rect box, const struct lp_text *text,
		     int64_t offset, int period)
{
	struct rect seen = rect_intersect(box, view->clip);

	for (int y = seen.y; y < seen.y + seen.h; y++) {
		for (int x = seen.x; x < seen.x + seen.w; x++) {
			int64_t index = offset + (int64_t)(y - box.y) * box.w + x - box.x;

			if (period)
				index %= period;
			else if (index >= text->length)
				return;
			view->layout->cells[y][x] =
				(struct lp_cell){ LP_CELL_TEXT,
						  index < text->length ? text->cells[index] : ' ' };
		}
	}
}

static bool fits_label(const struct lp_text *text)
{
	char utf8[LP_CELL_MAX_BYTES + 1];
	int bytes = 0;

	for (int i = 0; i < text->length && bytes <= LIMIT_WIDGET_TEXT_BYTES; i++)
		bytes += lp_text_append(utf8, text->cells[i]) - utf8;
	return bytes <= LIMIT_WIDGET_TEXT_BYTES;
}

/* The controller's own characters can only move a cell at a time. */
static void put_ticker(const struct view *view, struct lp_ticker ticker)
{
	struct lp_layout *layout = view->layout;
	int length = ticker.text->length, cols = ticker.cells.w;
	int period = length + cols / 2;

	if (!is_visible(view, ticker.cells))
		return;
	if (length <= cols || ticker.speed == 0) {
		put_text(view, ticker.cells, ticker.text, 0, 0);
	} else if (!view->grid->is_native && layout->ticker_count < LP_MAX_TICKERS &&
		   fits_label(ticker.text)) {
		ticker.cells = rect_intersect(ticker.cells, view->clip);
		fill(view, ticker.cells, (struct lp_cell){ LP_CELL_TICKER, layout->ticker_count });
		layout->tickers[layout->ticker_count++] = ticker;
	} else if (ticker.bounces) {
		put_text(view, ticker.cells, ticker.text, bounce(view, length - cols, ticker.speed),
			 0);
	} else {
		put_text(view, ticker.cells, ticker.text, steps(view, ticker.speed), period);
	}
}

static void put_string(const struct view *view, const struct lp_widget *widget)
{
	const struct lp_value *value = &widget->value;

	if (value->left > 0)
		put_text(view, place(view, value, value->text.length, 1), &value->text, 0, 0);
}

static void put_title(const struct view *view, const struct lp_widget *widget)
{
	const struct lp_text *text = &widget->value.text;
	int margin = view->cols < TITLE_MIN_COLS ? 0 : TITLE_MARGIN;
	struct rect row = { view->origin.x, view->origin.y, view->cols, 1 };
	struct rect words = { row.x + margin, row.y, MIN(text->length, row.w - 2 * margin), 1 };

	fill(view, row, (struct lp_cell){ LP_CELL_RULE, 0 });
	if (words.w > 0)
		fill(view, rect_inset(words, -1, 0), (struct lp_cell){ LP_CELL_EMPTY, 0 });
	put_ticker(view, (struct lp_ticker){ words, text, TITLE_SPEED, .bounces = true });
}

/* Shares the dots among the cells of a row, from its left. */
static void put_level(const struct view *view, struct rect row, enum lp_cell_kind kind,
		      int64_t dots)
{
	struct rect seen = rect_intersect(row, view->clip);
	int width = view->grid->cell_width;

	for (int x = seen.x; x < seen.x + seen.w; x++) {
		int64_t left = dots - (int64_t)(x - row.x) * width;

		view->layout->cells[row.y][x] = (struct lp_cell){ kind, MAX(MIN(left, width), 0) };
	}
}

static void put_hbar(const struct view *view, const struct lp_widget *widget)
{
	const struct lp_value *value = &widget->value;

	put_level(view, place(view, value, howmany(value->amount, view->grid->cell_width), 1),
		  LP_CELL_HBAR, value->amount);
}

static void put_vbar(const struct view *view, const struct lp_widget *widget)
{
	int dots = widget->value.amount, height = view->grid->cell_height;
	struct rect column = place(view, &widget->value, 1, howmany(dots, height));

	column.y -= column.h - 1;
	fill(view, column, (struct lp_cell){ LP_CELL_VBAR, height });
	if (dots > 0 && dots % height)
		fill(view, (struct rect){ column.x, column.y, 1, 1 },
		     (struct lp_cell){ LP_CELL_VBAR, dots % height });
}

static void put_pbar(const struct view *view, const struct lp_widget *widget)
{
	const struct lp_value *value = &widget->value;
	struct rect row = place_box(view, value), track = row, end = row;
	int64_t promille = MAX(MIN(value->amount, PROMILLE), 0);

	track.x += value->text.length;
	track.w = MAX(row.w - value->text.length - value->end_text.length, 0);
	end.x = track.x + track.w;
	end.w = MAX(row.x + row.w - end.x, 0);
	put_text(view, row, &value->text, 0, 0);
	put_level(view, track, LP_CELL_PBAR,
		  (promille * track.w * view->grid->cell_width + PROMILLE / 2) / PROMILLE);
	put_text(view, end, &value->end_text, 0, 0);
}

static void put_scroller(const struct view *view, const struct lp_widget *widget)
{
	const struct lp_value *value = &widget->value;
	struct rect box = place_box(view, value);

	if (value->direction != 'v') {
		box = place(view, value, box.w, 1);
		put_ticker(view, (struct lp_ticker){ box, &value->text, value->speed,
						     .bounces = value->direction == 'h' });
	} else if (box.w > 0 && is_visible(view, box)) {
		int first = bounce(view, howmany(value->text.length, box.w) - box.h, value->speed);

		put_text(view, box, &value->text, (int64_t)first * box.w, 0);
	}
}

/* A big digit has no row of its own, and pays no heed to frames. */
static void put_num(const struct view *view, const struct lp_widget *widget)
{
	const struct lp_value *value = &widget->value;

	if (value->left > 0 && value->left <= view->grid->cols && value->amount <= LP_NUM_COLON)
		view->layout->numerals[value->left - 1] = (struct opt_int)GIVEN(value->amount);
}

static void put_widgets(const struct view *view, struct rect box, const struct lp_widgets *widgets,
			int rows, int speed);

static void put_frame(const struct view *view, const struct lp_widget *widget)
{
	const struct lp_value *value = &widget->value;

	put_widgets(view, place_box(view, value), &widget->children, value->amount,
		    value->direction == 'v' ? value->speed : 0);
}

/* If they take more rows than the box has, they move up a row at a time, and then start over. */
static void put_widgets(const struct view *view, struct rect box, const struct lp_widgets *widgets,
			int rows, int speed)
{
	static void (*const put[])(const struct view *, const struct lp_widget *) = {
		[LP_STRING] = put_string,     [LP_TITLE] = put_title, [LP_HBAR] = put_hbar,
		[LP_VBAR] = put_vbar,	      [LP_PBAR] = put_pbar,   [LP_ICON] = put_string,
		[LP_SCROLLER] = put_scroller, [LP_FRAME] = put_frame, [LP_NUM] = put_num,
	};
	const struct lp_widget *widget;
	struct view inside = *view;

	if (!is_visible(view, box))
		return;
	inside.origin = (struct point){ box.x, box.y };
	inside.cols = box.w;
	inside.clip = rect_intersect(box, view->clip);
	if (rows > box.h)
		inside.origin.y -= steps(view, speed) % (rows - box.h + 1);
	TAILQ_FOREACH(widget, widgets, link)
		if (widget->is_set)
			put[widget->type](&inside, widget);
}

static bool is_lit(const struct view *view, enum lp_light light)
{
	if (!view->grid->has_backlight)
		return true;
	if (light == LP_LIGHT_FLASH)
		return steps(view, FLASH_TICKS) % 2 == 0;
	if (light == LP_LIGHT_BLINK)
		return steps(view, BLINK_TICKS) % BLINK_PHASES != BLINK_PHASES - 1;
	return light != LP_LIGHT_OFF;
}

/* Digits that have a screen to themselves stand in the middle. Parked widgets do not count. */
static int numeral_top(const struct lp_grid *grid, const struct lp_layout *layout)
{
	for (int y = 0; y < grid->rows; y++)
		for (int x = 0; x < grid->cols; x++)
			if (layout->cells[y][x].kind != LP_CELL_EMPTY)
				return 0;
	return MAX(grid->rows - LP_NUM_ROWS, 0) / 2;
}

void lp_lay_out(struct lp_layout *layout, const struct lp_grid *grid,
		const struct lp_screen *screen, enum lp_light light, int64_t tick)
{
	const struct view view = { layout, grid, tick, .clip = { 0, 0, grid->cols, grid->rows } };

	memset(layout, 0, sizeof(*layout));
	layout->next_tick = NEVER;
	layout->is_lit = true;
	if (screen->priority == LP_HIDDEN)
		return;

	put_widgets(&view, view.clip, &screen->widgets, screen->rows,
		    MAX(screen->duration_ticks / MAX(screen->rows, 1), 1));
	layout->numeral_top = numeral_top(grid, layout);
	layout->is_lit = is_lit(&view, screen->light == LP_LIGHT_OPEN ? light : screen->light);
	if (screen->cursor != LP_CURSOR_OFF && steps(&view, CURSOR_TICKS) % 2 == 0)
		layout->cursor = screen->cursor;
}
