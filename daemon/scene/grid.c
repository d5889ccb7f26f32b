#include "daemon/scene/grid.h"

#include <string.h>
#include <sys/param.h>

#define TAB_CELLS 8
#define STEP_CHARACTERS 8192

#define CELL_WIDE (CELL_WIDE_LEFT | CELL_WIDE_RIGHT)

static int ring_index(const struct grid *grid, int row)
{
	return (grid->top + row) % grid->rows;
}

static struct grid_cell *cells_of(struct grid *grid, int row)
{
	return grid->ring[ring_index(grid, row)];
}

const struct grid_cell *grid_row(const struct grid *grid, int row)
{
	return grid->ring[ring_index(grid, row)];
}

struct character grid_character(const struct grid *grid, int row, int col)
{
	struct grid_cell cell = grid_row(grid, row)[col];
	struct character character = { .codepoint = cell.codepoint,
				       .cells = cell.flags & CELL_WIDE ? 2 : 1,
				       .joins = cell.joins,
				       .level = cell.level };

	if (cell.marked)
		memcpy(character.marks, grid->marks[ring_index(grid, row)][col],
		       sizeof(character.marks));
	while (character.mark_count < CHARACTER_MAX_MARKS && character.marks[character.mark_count])
		character.mark_count++;
	return character;
}

static struct grid_cell space(unsigned int flags)
{
	return (struct grid_cell){ .codepoint = ' ', .flags = flags & ~CELL_WIDE };
}

/* Puts spaces in a run of cells, and in the other half of any wide character that it cuts. */
static void blank(struct grid *grid, int row, int from, int to, unsigned int flags)
{
	struct grid_cell *cells = cells_of(grid, row);

	from = MAX(from, 0);
	to = MIN(to, grid->cols);
	if (from >= to)
		return;
	if (cells[from].flags & CELL_WIDE_RIGHT)
		cells[from - 1] = space(cells[from].flags);
	if (cells[to - 1].flags & CELL_WIDE_LEFT)
		cells[to] = space(cells[to - 1].flags);
	for (int col = from; col < to; col++)
		cells[col] = space(flags);
}

static void put(struct grid *grid, int row, int col, const struct character *character,
		unsigned int flags)
{
	struct grid_cell *cells = cells_of(grid, row);

	blank(grid, row, col, col + character->cells, flags);
	if (col + character->cells > grid->cols)
		return;
	for (int half = 0; half < character->cells; half++) {
		unsigned int side = half ? CELL_WIDE_RIGHT : CELL_WIDE_LEFT;

		cells[col + half] = (struct grid_cell){
			.codepoint = character->codepoint,
			.flags = character->cells == 2 ? flags | side : flags,
			.joins = character->joins,
			.level = character->level,
			.marked = character->mark_count > 0,
		};
		if (character->mark_count)
			memcpy(grid->marks[ring_index(grid, row)][col + half], character->marks,
			       sizeof(character->marks));
	}
}

/* Returns how many characters a run of cells holds. */
static int gather(const struct grid *grid, int row, int from, int to, struct character *line)
{
	int count = 0;

	for (int col = from; col < to; col += line[count++].cells)
		line[count] = grid_character(grid, row, col);
	return count;
}

/* Moves what has just been put in a run of cells to where it should be seen. */
static void reorder(struct grid *grid, int row, int from, int to, unsigned int flags)
{
	struct character line[FRAME_MAX_COLS] = { 0 };
	int order[FRAME_MAX_COLS];
	int count = gather(grid, row, from, to, line);

	bidi_order(line, count, order);
	for (int i = 0, col = from; i < count; col += line[order[i++]].cells)
		put(grid, row, col, &line[order[i]], flags);
}

void grid_spell_row(const struct grid *grid, int row, char text[GRID_ROW_BYTES])
{
	struct character line[FRAME_MAX_COLS] = { 0 };
	int order[FRAME_MAX_COLS];
	int count = gather(grid, row, 0, grid->cols, line);

	bidi_order(line, count, order);
	*text = '\0';
	for (int i = 0; i < count; i++)
		text = character_spell(text, &line[order[i]]);
}

void grid_init(struct grid *grid, int rows, int cols)
{
	*grid = (struct grid){ .rows = rows, .cols = cols, .cursor.height = 1 };
	grid_clear(grid, (struct rect){ 0, 0, cols, rows });
}

void grid_clear(struct grid *grid, struct rect cells)
{
	cells = rect_intersect(cells, (struct rect){ 0, 0, grid->cols, grid->rows });
	for (int row = cells.y; row < cells.y + cells.h; row++)
		blank(grid, row, cells.x, cells.x + cells.w, 0);
	if (cells.w == grid->cols && cells.h == grid->rows)
		grid->printed = 0;
}

bool grid_cell_is_blank(struct grid_cell cell)
{
	return cell.codepoint == ' ' && !cell.flags && !cell.marked && !cell.level;
}

bool grid_is_blank(const struct grid *grid)
{
	for (int row = 0; row < grid->rows; row++)
		for (int col = 0; col < grid->cols; col++)
			if (!grid_cell_is_blank(grid->ring[row][col]))
				return false;
	return true;
}

static void end_line(const struct printer *printer)
{
	struct grid *grid = printer->grid;

	if (printer->reorders)
		reorder(grid, grid->printed - 1, 0, MIN(printer->used, grid->cols), 0);
}

static void new_line(struct printer *printer)
{
	struct grid *grid = printer->grid;

	end_line(printer);
	if (grid->printed < grid->rows)
		grid->printed++;
	else
		grid->top = (grid->top + 1) % grid->rows;
	blank(grid, grid->printed - 1, 0, grid->cols, 0);
	printer->col = printer->used = 0;
	printer->reorders = false;
}

static void print_character(struct printer *printer, const struct character *character)
{
	struct grid *grid = printer->grid;

	if (printer->col > 0 && printer->col + character->cells > grid->cols)
		new_line(printer);
	put(grid, grid->printed - 1, printer->col, character, 0);
	printer->col += character->cells;
	printer->used = MAX(printer->used, printer->col);
	printer->reorders |= character->level > 0;
}

/* It passes over what a carriage return has left in its way. */
static void print_tab(struct printer *printer, int level)
{
	const struct character gap = { .codepoint = ' ', .cells = 1, .level = level };
	int stop = MIN((printer->col / TAB_CELLS + 1) * TAB_CELLS, printer->grid->cols);

	printer->col = MIN(stop, printer->used);
	while (printer->col < stop)
		print_character(printer, &gap);
}

void printer_begin(struct printer *printer, struct grid *grid, const char *text)
{
	printer->grid = grid;
	printer->characters = (struct characters){ .at = text };
	printer->reorders = printer->line_ended = false;
	bidi_init(&printer->bidi, text);
	new_line(printer);
}

bool printer_step(struct printer *printer)
{
	struct character character;

	for (int i = 0; i < STEP_CHARACTERS; i++) {
		if (!characters_next(&printer->characters, &character)) {
			end_line(printer);
			return true;
		}
		if (printer->line_ended)
			new_line(printer);
		printer->line_ended = character.codepoint == '\n';
		character.level = bidi_level(&printer->bidi, printer->characters.start);

		if (character.codepoint == '\r')
			printer->col = 0;
		else if (character.codepoint == '\t')
			print_tab(printer, character.level);
		else if (character.cells > 0)
			print_character(printer, &character);
	}
	return false;
}

/* A row has no room for line ends and tabs: they become spaces, but for a line end that is last. */
static bool next_in_row(struct characters *characters, struct character *character)
{
	while (characters_next(characters, character)) {
		if (character->codepoint == '\t' ||
		    (character->codepoint == '\n' && !characters_ended(characters->at)))
			*character = (struct character){ .codepoint = ' ', .cells = 1 };
		if (character->cells > 0)
			return true;
	}
	return false;
}

static int measure(const char *text, int most)
{
	struct characters characters = { .at = text };
	struct character character;
	int cells = 0;

	while (cells < most && next_in_row(&characters, &character))
		cells += character.cells;
	return MIN(cells, most);
}

void grid_write(struct grid *grid, const struct write_args *args)
{
	unsigned int flags = (args->invert ? CELL_INVERT : 0) | (args->blink ? CELL_BLINK : 0);
	int col = VALUE_OR(args->col, 0);
	int width = VALUE_OR(args->width, grid->cols - col);
	int length = measure(args->text, width);
	struct characters characters = { .at = args->text };
	struct character character;
	struct bidi bidi;
	bool reorders = false;
	int first, end;

	if (!args->col.given)
		blank(grid, args->row, 0, grid->cols, 0);
	if (!args->col.given || args->width.given)
		blank(grid, args->row, col, col + width, flags);

	if (args->align != ALIGN_LEFT)
		col += (width - length) / (args->align == ALIGN_CENTER ? 2 : 1);
	end = MIN(col + length, grid->cols);
	blank(grid, args->row, col, end, flags);
	first = col;
	bidi_init(&bidi, args->text);
	while (next_in_row(&characters, &character) && col + character.cells <= end) {
		character.level = bidi_level(&bidi, characters.start);
		reorders |= character.level > 0;
		put(grid, args->row, col, &character, flags);
		col += character.cells;
	}
	if (reorders)
		reorder(grid, args->row, first, col, flags);
}
