#include "backends/frame.h"

#include <string.h>

void frame_init(struct frame *frame, const struct module *module)
{
	memset(frame, 0, sizeof(*frame));
	bitmap_init(&frame->graphics, module->width, module->height);
	for (int row = 0; row < module->rows; row++)
		for (int col = 0; col < module->cols; col++)
			frame->cells[row][col].codepoint = ' ';
	frame->cursor.height = 1;
	frame->appearance = (struct appearance){ .on = true, .backlight = true };
	frame->brightness = 100;
}

static uint8_t cell_mask(const struct module *module)
{
	return 0xff00 >> module->cell_width;
}

bool frame_hides_cell(const struct frame *frame, const struct cell *cell)
{
	return cell->flags & CELL_BLINK && frame->blink_hidden;
}

struct cell_dots frame_cell_dots(const struct frame *frame, const struct module *module, int row,
				 int col)
{
	const struct cell *cell = &frame->cells[row][col];
	uint8_t invert = cell->flags & CELL_INVERT ? 0xff : 0;
	struct cell_dots dots = { 0 };

	if (!frame_hides_cell(frame, cell))
		for (int y = 0; y < module->cell_height; y++)
			dots.rows[y] = (cell->dots.rows[y] ^ invert) & cell_mask(module);
	return dots;
}

static bool cursor_covers(const struct cursor *cursor, const struct module *module, int row,
			  int col)
{
	int group = module->controller->cursor_cells;

	return cursor->visible && row == cursor->row && col / group == cursor->col / group;
}

bool frame_add_cursor(const struct frame *frame, const struct module *module, int row, int col,
		      struct cell_dots *dots)
{
	const struct cursor *cursor = &frame->cursor;

	if (!cursor_covers(cursor, module, row, col) || (cursor->blink && frame->blink_hidden))
		return false;
	for (int y = 0; y < module->cell_height; y++)
		if (y >= module->cell_height - cursor->height)
			dots->rows[y] = cell_mask(module);
	return true;
}

void frame_draw_cell(struct bitmap *bitmap, const struct module *module, int row, int col,
		     const struct cell_dots *dots)
{
	if (cell_dots_blank(dots))
		return;
	for (int y = 0; y < module->cell_height; y++)
		bitmap_toggle_eight(bitmap, col * module->cell_width, row * module->cell_height + y,
				    dots->rows[y] & cell_mask(module));
}

void frame_render(const struct frame *frame, const struct module *module, struct bitmap *picture)
{
	const struct appearance *appearance = &frame->appearance;

	bitmap_init(picture, module->width, module->height);
	if (!appearance->on)
		return;
	for (int row = 0; row < module->rows; row++) {
		for (int col = 0; col < module->cols; col++) {
			struct cell_dots dots = frame_cell_dots(frame, module, row, col);

			frame_add_cursor(frame, module, row, col, &dots);
			frame_draw_cell(picture, module, row, col, &dots);
		}
	}
	for (int y = 0; y < module->height; y++)
		for (size_t i = 0; i < sizeof(picture->rows[y]); i++)
			picture->rows[y][i] = mix_dots(appearance->mix, picture->rows[y][i],
						       frame->graphics.rows[y][i]);
	if (appearance->invert)
		bitmap_invert(picture);
}
