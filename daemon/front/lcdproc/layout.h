/*
 * What a screen looks like at one tick, cell by cell. As on a character display, a later widget
 * takes the cells of an earlier one; so however many there are, the drawing follows the glass.
 */
#pragma once

#include "daemon/draw/shapes.h"
#include "daemon/front/lcdproc/grid.h"
#include "daemon/front/lcdproc/screen.h"

#define LP_NUM_COLS 3
#define LP_NUM_ROWS 4
#define LP_MAX_TICKERS 16

enum lp_cell_kind {
	LP_CELL_EMPTY,
	LP_CELL_TEXT, /* Its value is a cell of text. */
	LP_CELL_RULE, /* Beside a title. */
	LP_CELL_HBAR, /* Its value, and that of the next two, is how many dots are filled. */
	LP_CELL_VBAR,
	LP_CELL_PBAR,
	LP_CELL_TICKER, /* Its value is the ticker's index. */
};

struct lp_cell {
	enum lp_cell_kind kind;
	uint64_t value;
};

/* A line that moves sideways, which a label can do a dot at a time. */
struct lp_ticker {
	struct rect cells;
	const struct lp_text *text;
	int speed;
	bool bounces;
};

struct lp_layout {
	struct lp_cell cells[LP_MAX_ROWS][LP_MAX_COLS];
	struct opt_int numerals[LP_MAX_COLS]; /* By their first column. */
	int numeral_top;		      /* In cells. */
	struct lp_ticker tickers[LP_MAX_TICKERS];
	int ticker_count;
	enum lp_cursor cursor;
	bool is_lit;
	int64_t next_tick; /* At which it looks different, tickers aside; or NEVER. */
};

/* light is the client's, which the screen's overrides. The layout points into the screen. */
void lp_lay_out(struct lp_layout *layout, const struct lp_grid *grid,
		const struct lp_screen *screen, enum lp_light light, int64_t tick);
