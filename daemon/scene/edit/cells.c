/* The commands of the text grid. */
#include <stdlib.h>
#include <string.h>

#include "daemon/draw/unicode.h"
#include "daemon/scene/edit/handlers.h"

static int check_inside(const struct call *call, const char *field, int value, int count)
{
	if (value >= 0 && value < count)
		return 0;
	return problem_set(call->problem, PROBLEM_BAD_FIELD, field,
			   "%s is %d; expected 0 to %d, as the grid has %d rows of %d columns",
			   field, value, count - 1, call->screen->grid.rows,
			   call->screen->grid.cols);
}

static int check_place(const struct call *call, int row, int col)
{
	int err = check_inside(call, "row", row, call->screen->grid.rows);

	return err < 0 ? err : check_inside(call, "col", col, call->screen->grid.cols);
}

int edit_print(const struct call *call)
{
	struct edit *edit = call->edit;

	if (!edit->printer) {
		edit->printer = malloc(sizeof(*edit->printer));
		if (!edit->printer)
			return problem_no_memory(call->problem);
		printer_begin(edit->printer, &call->screen->grid, call->command->print.text);
	}
	if (!printer_step(edit->printer))
		return -EAGAIN;
	free(edit->printer);
	edit->printer = NULL;
	return 0;
}

int edit_write(const struct call *call)
{
	const struct write_args *args = &call->command->write;
	int err = check_place(call, args->row, VALUE_OR(args->col, 0));

	if (err == 0)
		grid_write(&call->screen->grid, args);
	return err;
}

int edit_cursor(const struct call *call)
{
	const struct controller *controller = call->scene->config->module->controller;
	const struct cursor_args *args = &call->command->cursor;
	struct cursor *cursor = &call->screen->grid.cursor;

	*cursor = (struct cursor){
		.visible = VALUE_OR(args->visible, true),
		.blink = VALUE_OR(args->blink, cursor->blink),
		.row = VALUE_OR(args->row, cursor->row),
		.col = VALUE_OR(args->col, cursor->col),
		.height = VALUE_OR(args->height, cursor->height),
	};
	if (cursor->height > controller->cursor_max_height)
		return problem_set(call->problem, PROBLEM_UNSUPPORTED, "height",
				   "height is %d; the most that the %s's cursor can have is %d",
				   cursor->height, controller->name, controller->cursor_max_height);
	return check_place(call, cursor->row, cursor->col);
}

static int read_character(const char *text, struct custom_glyph *glyph, struct problem *problem)
{
	struct characters characters = { .at = text };
	struct character first, second;

	if (!characters_next(&characters, &first) || characters_next(&characters, &second) ||
	    first.cells == 0 || first.codepoint == ' ')
		return problem_set(problem, PROBLEM_BAD_FIELD, "char",
				   "char is \"%s\"; expected one visible character", text);
	glyph->codepoint = first.codepoint;
	glyph->cells = first.cells;
	return 0;
}

static int read_dots(struct strings rows, const struct module *module, struct custom_glyph *glyph,
		     struct problem *problem)
{
	size_t cell_width = module->cell_width, width = cell_width * glyph->cells;

	if (rows.count > (size_t)module->cell_height)
		return problem_set(problem, PROBLEM_BAD_FIELD, "rows",
				   "rows holds %zu rows; a cell is %d dots high", rows.count,
				   module->cell_height);
	for (size_t y = 0; y < rows.count; y++) {
		const char *row = rows.at[y];
		size_t length = strspn(row, "#.");

		if (row[length] || length > width)
			return problem_set(
				problem, PROBLEM_BAD_FIELD, "rows",
				"row %zu is \"%.40s\"; expected at most %zu of # (on) and . (off)",
				y, row, width);
		for (size_t x = 0; x < length; x++)
			if (row[x] == '#')
				glyph->dots[x / cell_width].rows[y] |= 0x80 >> x % cell_width;
	}
	return 0;
}

int edit_glyph(const struct call *call)
{
	const struct glyph_args *args = &call->command->glyph;
	struct scene *scene = call->scene;
	struct custom_glyph glyph = { 0 };
	int err = read_character(args->character, &glyph, call->problem);

	if (err == 0)
		err = read_dots(args->rows, scene->config->module, &glyph, call->problem);
	if (err < 0)
		return err;

	err = args->rows.count ? glyphs_define(&scene->glyphs, &glyph)
			       : glyphs_forget(&scene->glyphs, glyph.codepoint);
	if (err == -ENOSPC)
		return problem_set(call->problem, PROBLEM_LIMIT, "char",
				   "%d glyphs are defined, which is the limit; drop one by giving "
				   "it no rows",
				   LIMIT_GLYPHS);
	return err < 0 ? problem_no_memory(call->problem) : 0;
}
