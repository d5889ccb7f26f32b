#include "daemon/front/lcdproc/paint.h"

#include <stdio.h>
#include <sys/param.h>

#include "daemon/front/lcdproc/numeral.h"

#define PRIORITY_STEP 10 /* Leaves room for JSON clients between the classes. */
#define ENDLESS_TURN_S (365.0 * 24 * 60 * 60)
#define LABEL_MAX_SPEED 200
#define RULE_LINES 3
#define ASCII_END 0x80

struct painter {
	struct lp_batch *batch;
	const struct lp_grid *grid;
	const struct lp_layout *layout;
};

static struct rect dots_of(const struct lp_grid *grid, struct rect cells)
{
	return (struct rect){ cells.x * grid->cell_width, cells.y * grid->cell_height,
			      cells.w * grid->cell_width, cells.h * grid->cell_height };
}

static struct area area_of(struct rect dots)
{
	return (struct area){ GIVEN(dots.x), GIVEN(dots.y), GIVEN(dots.w), GIVEN(dots.h) };
}

/* Beyond the grid, all is empty. */
static struct lp_cell cell_at(const struct painter *painter, int x, int y)
{
	if (x >= painter->grid->cols || y < 0 || y >= painter->grid->rows)
		return (struct lp_cell){ LP_CELL_EMPTY, 0 };
	return painter->layout->cells[y][x];
}

/* Half of a wide character is none. */
static bool shows_character(const struct painter *painter, int x, int y)
{
	struct lp_cell cell = cell_at(painter, x, y), next = cell_at(painter, x + 1, y);

	if (cell.kind != LP_CELL_TEXT || cell.value == ' ' || cell.value == LP_WIDE_TAIL)
		return false;
	return !(cell.value & LP_WIDE) || (next.kind == LP_CELL_TEXT && next.value == LP_WIDE_TAIL);
}

/* A character from a fallback font may be of any width, so what follows it is placed afresh. */
static int word_cols(const struct painter *painter, int x, int y)
{
	int cols = 0;

	while (shows_character(painter, x + cols, y)) {
		uint64_t cell = cell_at(painter, x + cols, y).value;

		if (cell >= ASCII_END)
			return cols > 0 && lp_cell_is_right_to_left(cell) ? cols : cols + 1;
		cols++;
	}
	return cols;
}

/* Text that runs from right to left is turned as a whole, up to a gap of two cells. */
static int phrase_cols(const struct painter *painter, int x, int y)
{
	int cols = 0;

	for (int i = 0; i <= cols + 1 && cell_at(painter, x + i, y).kind == LP_CELL_TEXT; i++)
		if (shows_character(painter, x + i, y))
			cols = i + (cell_at(painter, x + i, y).value & LP_WIDE ? 2 : 1);
	return cols;
}

/* This and the next three draw what starts at a cell, and return how many columns that took. */
static int paint_word(const struct painter *painter, int x, int y)
{
	char word[LP_MAX_COLS * LP_CELL_MAX_BYTES + 1], *end = word;
	struct rect dots = dots_of(painter->grid, (struct rect){ x, y, 1, 1 });
	struct lp_batch *batch = painter->batch;
	int cols = word_cols(painter, x, y);
	const char *text;

	if (cols == 0)
		return 1;
	if (lp_cell_is_right_to_left(cell_at(painter, x, y).value))
		cols = phrase_cols(painter, x, y);
	for (int i = 0; i < cols; i++)
		end = lp_text_append(end, cell_at(painter, x + i, y).value);
	text = lp_batch_keep_text(batch, word);
	if (painter->grid->is_native)
		lp_batch_add(batch, (struct command){ COMMAND_WRITE,
						      .write = { y, text, .col = GIVEN(x) } });
	else
		lp_batch_add(batch,
			     (struct command){ COMMAND_TEXT, .text = { text, painter->grid->font,
								       .area.x = GIVEN(dots.x),
								       .area.y = GIVEN(dots.y) } });
	return cols;
}

static int paint_rule(const struct painter *painter, int x, int y)
{
	struct rect cells = { x, y, 1, 1 }, dots;
	int thickness = MAX(painter->grid->cell_height / 8, 1);

	while (cell_at(painter, x + cells.w, y).kind == LP_CELL_RULE)
		cells.w++;
	dots = dots_of(painter->grid, cells);
	dots.h = thickness;
	for (int line = 0; line < RULE_LINES; line++) {
		dots.y += line ? 2 * thickness : thickness;
		lp_batch_add_rect(painter->batch, dots, true, COLOR_ON);
	}
	return cells.w;
}

/* A bar keeps to the height of a capital letter, so that those of adjacent rows stay apart. */
static int paint_level(const struct painter *painter, int x, int y)
{
	const struct lp_grid *grid = painter->grid;
	struct lp_cell first = cell_at(painter, x, y), next;
	struct rect cells = { x, y, 1, 1 }, dots;
	int filled = (int)first.value;

	while ((next = cell_at(painter, x + cells.w, y)).kind == first.kind &&
	       (next.value == 0 || filled == cells.w * grid->cell_width)) {
		filled += (int)next.value;
		cells.w++;
	}
	dots = dots_of(grid, cells);
	dots.y += grid->cell_height / 8;
	dots.h -= grid->cell_height * 3 / 8;
	if (first.kind == LP_CELL_PBAR)
		lp_batch_add_rect(painter->batch, dots, false, COLOR_ON);
	dots.w = filled;
	lp_batch_add_rect(painter->batch, dots, true, COLOR_ON);
	return cells.w;
}

static bool is_full_vbar(const struct painter *painter, int x, int y)
{
	struct lp_cell cell = cell_at(painter, x, y);

	return cell.kind == LP_CELL_VBAR && (int)cell.value == painter->grid->cell_height;
}

/* The top cell of a bar draws all of it. */
static int paint_column(const struct painter *painter, int x, int y)
{
	int unfilled = painter->grid->cell_height - (int)cell_at(painter, x, y).value;
	struct rect cells = { x, y, 1, 1 }, dots;

	if (!unfilled && cell_at(painter, x, y - 1).kind == LP_CELL_VBAR)
		return 1;
	while (is_full_vbar(painter, x, y + cells.h))
		cells.h++;
	dots = dots_of(painter->grid, cells);
	lp_batch_add_rect(painter->batch,
			  (struct rect){ dots.x, dots.y + unfilled, dots.w - 1, dots.h - unfilled },
			  true, COLOR_ON);
	return 1;
}

static void paint_cells(const struct painter *painter)
{
	static int (*const paint[LP_CELL_TICKER + 1])(const struct painter *, int x, int y) = {
		[LP_CELL_TEXT] = paint_word,  [LP_CELL_RULE] = paint_rule,
		[LP_CELL_HBAR] = paint_level, [LP_CELL_VBAR] = paint_column,
		[LP_CELL_PBAR] = paint_level,
	};

	for (int y = 0; y < painter->grid->rows; y++) {
		for (int x = 0; x < painter->grid->cols;) {
			enum lp_cell_kind kind = cell_at(painter, x, y).kind;

			x += paint[kind] ? paint[kind](painter, x, y) : 1;
		}
	}
}

static void paint_numerals(const struct painter *painter)
{
	const struct lp_grid *grid = painter->grid;

	for (int x = 0; x < grid->cols; x++) {
		struct opt_int numeral = painter->layout->numerals[x];
		struct rect cells = { x, painter->layout->numeral_top, LP_NUM_COLS,
				      MIN(grid->rows, LP_NUM_ROWS) };

		if (numeral.given)
			lp_numeral_draw(painter->batch, dots_of(grid, cells), numeral.value);
	}
}

static void paint_cursor(const struct painter *painter, const struct lp_screen *screen)
{
	struct rect cell = { screen->cursor_x - 1, screen->cursor_y - 1, 1, 1 };
	struct rect dots = dots_of(painter->grid, cell);

	if (painter->layout->cursor == LP_CURSOR_OFF || cell.x >= painter->grid->cols ||
	    cell.y >= painter->grid->rows)
		return;
	if (painter->layout->cursor == LP_CURSOR_UNDER)
		dots = (struct rect){ dots.x, dots.y + dots.h - 1, dots.w, 1 };
	lp_batch_add_rect(painter->batch, dots, true, COLOR_INVERT);
}

/* A label covers all else, so it keeps to the longest stretch that later widgets left to it. */
static struct rect uncovered(const struct painter *painter, int index)
{
	struct rect cells = painter->layout->tickers[index].cells;
	struct rect best = { cells.x, cells.y, 0, 1 }, run = best;

	for (int x = cells.x; x < cells.x + cells.w; x++) {
		struct lp_cell cell = cell_at(painter, x, cells.y);

		if (cell.kind != LP_CELL_TICKER || (int)cell.value != index)
			run = (struct rect){ x + 1, cells.y, 0, 1 };
		else if (++run.w > best.w)
			best = run;
	}
	return best;
}

static void emit_label(struct lp_batch *batch, const char *name, struct widget_args args)
{
	args.name = lp_batch_keep_text(batch, name);
	args.type = (struct opt_int)GIVEN(WIDGET_LABEL);
	lp_batch_add(batch, (struct command){ COMMAND_WIDGET, .widget = args });
}

static void emit_empty_label(struct lp_batch *batch, const char *name)
{
	emit_label(batch, name,
		   (struct widget_args){ .area = area_of((struct rect){ -1, -1, 1, 1 }),
					 .value.text = "" });
}

static void paint_ticker(const struct painter *painter, int index)
{
	const struct lp_ticker *ticker = &painter->layout->tickers[index];
	char name[LIMIT_NAME_BYTES], text[LIMIT_WIDGET_TEXT_BYTES + 1], *end = text;
	struct rect dots = dots_of(painter->grid, uncovered(painter, index));
	int64_t speed = painter->grid->cell_width * 1000 / LP_TICK_MS;

	snprintf(name, sizeof(name), "scroller%d", index + 1);
	if (dots.w == 0) {
		emit_empty_label(painter->batch, name);
		return;
	}
	for (int i = 0; i < ticker->text->length; i++)
		end = lp_text_append(end, ticker->text->cells[i]);
	speed = ticker->speed < 0 ? speed * -ticker->speed : howmany(speed, ticker->speed);
	emit_label(painter->batch, name,
		   (struct widget_args){
			   .area = area_of(dots),
			   .value.text = lp_batch_keep_text(painter->batch, text),
			   .font = painter->grid->font,
			   .overflow = GIVEN(ticker->bounces ? OVERFLOW_BOUNCE : OVERFLOW_SCROLL),
			   .speed = GIVEN((int)MIN(speed, LABEL_MAX_SPEED)),
		   });
}

static void emit_clear(struct lp_batch *batch, enum layer layer)
{
	lp_batch_add(batch, (struct command){ COMMAND_CLEAR, .clear.layer = layer });
}

static void emit_settings(struct lp_batch *batch, const struct lp_screen *screen, bool is_lit)
{
	bool takes_turns = screen->priority < LP_ALERT;
	const struct screen_args args = {
		.name = batch->screen_name,
		.priority = GIVEN(((int)screen->priority - LP_INFO) * PRIORITY_STEP),
		.duration = GIVEN(takes_turns ? screen->duration_ticks * (LP_TICK_MS / 1e3)
					      : ENDLESS_TURN_S),
		.transient = GIVEN(true),
		.backlight = GIVEN(is_lit),
		.remove = screen->life == LP_DELETED,
	};

	lp_batch_add(batch, (struct command){ COMMAND_SCREEN, .screen = args });
}

void lp_paint(struct lp_batch *batch, const struct lp_grid *grid, const struct lp_screen *screen,
	      const struct lp_layout *layout)
{
	const struct painter painter = { batch, grid, layout };

	emit_settings(batch, screen, layout->is_lit);
	if (screen->life != LP_LIVE)
		return;
	/* The scene skips an empty screen, which is how one hides. */
	if (screen->priority == LP_HIDDEN) {
		emit_clear(batch, LAYER_ALL);
		return;
	}
	emit_clear(batch, LAYER_CANVAS);
	emit_clear(batch, LAYER_TEXT);
	/* Labels that stay keep their place in the text. */
	if (layout->ticker_count < screen->label_count)
		emit_clear(batch, LAYER_WIDGETS);
	/* Many clients draw nothing until they hear that their screen has its turn. */
	emit_empty_label(batch, "turn");

	paint_numerals(&painter);
	paint_cells(&painter);
	paint_cursor(&painter, screen);
	for (int i = 0; i < layout->ticker_count; i++)
		paint_ticker(&painter, i);
}
