/* The text of a screen, in the controller's own cells. A plain value. */
#pragma once

#include "backends/frame.h"
#include "daemon/draw/bidi.h"
#include "daemon/draw/shapes.h"

#define GRID_ROW_BYTES (FRAME_MAX_COLS * CHARACTER_MAX_BYTES + 1)

/* Cells lie as they do on the glass, and hold their characters as they were written. */
struct grid_cell {
	uint32_t codepoint : 21;
	uint32_t flags : 4; /* enum cell_flag, but for CELL_CUSTOM */
	uint32_t joins : 2;
	uint32_t level : 3;
	uint32_t marked : 1;
};

struct grid {
	int rows, cols;
	int printed; /* How many rows print has used. */
	struct cursor cursor;
	/* A ring, so that scrolling costs one row. Read it through grid_row(). */
	int top;
	struct grid_cell ring[FRAME_MAX_ROWS][FRAME_MAX_COLS];
	uint32_t marks[FRAME_MAX_ROWS][FRAME_MAX_COLS][CHARACTER_MAX_MARKS]; /* Of marked cells. */
};

void grid_init(struct grid *grid, int rows, int cols);

const struct grid_cell *grid_row(const struct grid *grid, int row);
struct character grid_character(const struct grid *grid, int row, int col);

/* The row as text, in the order of reading. */
void grid_spell_row(const struct grid *grid, int row, char text[GRID_ROW_BYTES]);

bool grid_cell_is_blank(struct grid_cell cell);
bool grid_is_blank(const struct grid *grid);

/* Prints a text, which may be a megabyte, in steps. */
struct printer {
	struct grid *grid;
	struct characters characters;
	struct bidi bidi;
	/* Of the line in hand, whose characters stay in the order of reading until it ends. */
	int col, used;
	bool reorders;
	bool line_ended; /* The next line waits for its text, so "a\n" is one line. */
};

/* Starts a new line. The text wraps at the edge, and scrolls when the grid is full. */
void printer_begin(struct printer *printer, struct grid *grid, const char *text);

/* Returns true once all is printed. */
bool printer_step(struct printer *printer);

/* The row and the column must lie inside the grid. */
void grid_write(struct grid *grid, const struct write_args *args);

/* Blanks these cells. If that is all of them, print starts at the top again. */
void grid_clear(struct grid *grid, struct rect cells);
