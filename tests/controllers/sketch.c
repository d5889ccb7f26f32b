#include "tests/controllers/sketch.h"

#include <sys/param.h>

#include "common/array.h"

#define FIRST_WIDE 0x3000

static void draw_character(const struct module *module, uint32_t seed, bool wide,
			   struct cell_dots out[2])
{
	struct random random = { seed };

	for (int half = 0; half <= wide; half++) {
		out[half] = (struct cell_dots){ 0 };
		for (int y = 0; y < module->cell_height && seed != ' '; y++)
			out[half].rows[y] = random_next(&random) & 0xff00 >> module->cell_width;
	}
}

static void look_up(void *context, uint32_t codepoint, bool wide, struct cell_dots out[2])
{
	draw_character(context, codepoint, wide, out);
}

struct glyph_source sketch_font(struct module *module)
{
	return (struct glyph_source){ look_up, module };
}

static const struct cell blank_cell = { .codepoint = ' ' };

/* Half of a wide character cannot be left behind. */
static void erase_cell(struct cell *cell)
{
	if (cell->flags & CELL_WIDE_LEFT)
		cell[1] = blank_cell;
	if (cell->flags & CELL_WIDE_RIGHT)
		cell[-1] = blank_cell;
	*cell = blank_cell;
}

int sketch_character(struct frame *frame, const struct module *module, int row, int col,
		     uint32_t codepoint, uint32_t flags)
{
	bool wide = codepoint >= FIRST_WIDE;
	struct cell *cells = frame->cells[row];
	struct cell_dots dots[2];

	if (col + wide >= module->cols)
		return module->cols;
	draw_character(module, flags & CELL_CUSTOM ? ~codepoint : codepoint, wide, dots);
	erase_cell(&cells[col]);
	erase_cell(&cells[col + wide]);
	cells[col] = (struct cell){ codepoint, flags | (wide ? CELL_WIDE_LEFT : 0), dots[0] };
	if (wide)
		cells[col + 1] = (struct cell){ codepoint, flags | CELL_WIDE_RIGHT, dots[1] };
	return col + 1 + wide;
}

void sketch_text(struct frame *frame, const struct module *module, int row, int col,
		 const char32_t *text, uint32_t flags)
{
	for (; *text; text++)
		col = sketch_character(frame, module, row, col, *text, flags);
}

void sketch_clear_text(struct frame *frame, const struct module *module)
{
	sketch_scroll_text(frame, module, module->rows);
}

void sketch_scroll_text(struct frame *frame, const struct module *module, int rows)
{
	struct frame before = *frame;

	for (int row = 0; row < module->rows; row++)
		for (int col = 0; col < module->cols; col++)
			frame->cells[row][col] = row + rows >= 0 && row + rows < module->rows
							 ? before.cells[row + rows][col]
							 : blank_cell;
}

void sketch_scroll(struct bitmap *bitmap, int rows)
{
	struct bitmap before = *bitmap;

	bitmap_init(bitmap, before.width, before.height);
	for (int y = MAX(0, -rows); y < MIN(before.height, before.height - rows); y++)
		memcpy(bitmap->rows[y], before.rows[y + rows], sizeof(before.rows[0]));
}

void sketch_noise(struct bitmap *bitmap, int top, int bottom, struct random *random)
{
	for (int y = top; y < bottom; y++)
		for (int x = 0; x < bitmap->width; x += 8)
			bitmap->rows[y][x / 8] =
				random_next(random) & 0xff00 >> MIN(bitmap->width - x, 8);
}

static bool one_in(struct random *random, int count)
{
	return random_between(random, 1, count) == 1;
}

void sketch_piece(struct frame *frame, const struct module *module, int row, int col,
		  uint32_t piece)
{
	struct cell_dots dots[2];

	draw_character(module, ' ' + piece, false, dots);
	for (int y = 0; y < module->cell_height; y++)
		dots[0].rows[y] ^= bitmap_get_eight(&frame->graphics, col * module->cell_width,
						    row * module->cell_height + y);
	frame_draw_cell(&frame->graphics, module, row, col, &dots[0]);
}

void sketch_pieces(struct frame *frame, const struct module *module, struct random *random)
{
	int share = one_in(random, 4) ? 1 : 3;

	for (int count = random_between(random, 1, 24); count > 0; count--) {
		int row = random_between(random, 0, (module->rows - 1) / share);
		int col = random_between(random, 0, (module->cols - 1) / share);

		sketch_piece(frame, module, row, col,
			     random_between(random, 0, one_in(random, 4) ? 1000 : 3));
	}
}

static uint32_t any_character(struct random *random)
{
	static const char32_t some[] = U"  ♥→⌂☺éÑ£°€中文电電한";

	if (one_in(random, 2))
		return random_between(random, ' ', '~');
	if (one_in(random, 3))
		return random_between(random, 0x400, 0x4ff);
	return some[random_between(random, 0, ARRAY_SIZE(some) - 2)];
}

static void any_text(struct frame *frame, const struct module *module, struct random *random)
{
	int row = random_between(random, 0, module->rows - 1);
	int col = random_between(random, 0, module->cols - 1);
	uint32_t flags = (one_in(random, 4) ? CELL_INVERT : 0) |
			 (one_in(random, 4) ? CELL_BLINK : 0) |
			 (one_in(random, 8) ? CELL_CUSTOM : 0);

	for (int count = random_between(random, 1, 12); count > 0; count--)
		col = sketch_character(frame, module, row, col, any_character(random), flags);
}

/* More different glyphs than any cache holds. */
static void flood_text(struct frame *frame, const struct module *module, struct random *random)
{
	for (int row = 0; row < module->rows; row++)
		for (int col = 0; col < module->cols; col++)
			sketch_character(frame, module, row, col,
					 random_between(random, 0x400, 0x4ff), 0);
}

static void any_text_move(struct frame *frame, const struct module *module, struct random *random)
{
	if (one_in(random, 2))
		sketch_clear_text(frame, module);
	else if (one_in(random, 4))
		flood_text(frame, module, random);
	else
		sketch_scroll_text(frame, module, random_between(random, -2, 2));
}

static void any_dots(struct frame *frame, const struct module *module, struct random *random)
{
	for (int count = random_between(random, 1, 20); count > 0; count--)
		bitmap_set(&frame->graphics, random_between(random, 0, module->width - 1),
			   random_between(random, 0, module->height - 1), one_in(random, 2));
}

static void any_picture(struct frame *frame, const struct module *module, struct random *random)
{
	int top = one_in(random, 2) ? 0 : random_between(random, 0, module->height - 1);

	if (one_in(random, 2))
		bitmap_init(&frame->graphics, module->width, module->height);
	else
		sketch_noise(&frame->graphics, top, module->height, random);
}

static void any_scroll(struct frame *frame, const struct module *module, struct random *random)
{
	int rows = random_between(random, 1, MIN(module->height, 30));

	if (one_in(random, 3)) {
		sketch_scroll(&frame->graphics, -rows);
		return;
	}
	sketch_scroll(&frame->graphics, rows);
	sketch_noise(&frame->graphics, module->height - rows, module->height, random);
}

static void any_cursor(struct frame *frame, const struct module *module, struct random *random)
{
	struct cursor *cursor = &frame->cursor;

	cursor->visible = !one_in(random, 3);
	cursor->blink = one_in(random, 2);
	cursor->row = random_between(random, 0, module->rows - 1);
	cursor->col = random_between(random, 0, module->cols - 1);
	cursor->height = random_between(random, 1, module->controller->cursor_max_height);
	if (one_in(random, 2))
		sketch_character(frame, module, cursor->row, cursor->col, any_character(random),
				 random_between(random, 0, CELL_INVERT | CELL_BLINK));
}

static void any_appearance(struct frame *frame, const struct module *module, struct random *random)
{
	struct appearance *appearance = &frame->appearance;

	appearance->on = !one_in(random, 8);
	appearance->backlight = one_in(random, 2);
	appearance->invert = one_in(random, 4);
	appearance->mix =
		module->controller->can_mix ? random_between(random, 0, MIX_AND) : MIX_XOR;
}

void sketch_anything(struct frame *frame, const struct module *module, struct random *random)
{
	static void (*const changes[])(struct frame *, const struct module *, struct random *) = {
		any_text,    any_text,	 any_text_move, any_dots,	any_picture,
		any_picture, any_scroll, any_cursor,	any_appearance, sketch_pieces,
	};

	changes[random_between(random, 0, ARRAY_SIZE(changes) - 1)](frame, module, random);
	frame->blink_hidden ^= one_in(random, 3);
}
