#include "backends/t6963c/layers.h"

#include "backends/t6963c/rom.h"

#define NOT_ROM (CELL_CUSTOM | CELL_WIDE_LEFT | CELL_WIDE_RIGHT)
#define NO_CODE (-1)

static const uint8_t mix_modes[] = {
	[MIX_XOR] = T6963C_MODE_XOR,
	[MIX_OR] = T6963C_MODE_OR,
	[MIX_AND] = T6963C_MODE_AND,
};

struct composition {
	const struct t6963c_chip *chip;
	const struct module *module;
	const struct frame *frame;
	bool invert;
	enum mix mix; /* The controller's, which need not be the frame's. */
	/* NO_CODE where the graphics layer has to draw the character. */
	int16_t codes[FRAME_MAX_ROWS][FRAME_MAX_COLS];
	bool all_coded, has_effects;
};

/* Under XOR the graphics layer inverts a character. Otherwise it takes an inverted glyph. */
static bool inverts_glyph(const struct composition *composition, const struct cell *cell)
{
	return cell->flags & CELL_INVERT && composition->mix != MIX_XOR;
}

static struct cell_dots glyph_of(const struct composition *composition, const struct cell *cell)
{
	uint8_t invert = inverts_glyph(composition, cell) ? 0xff : 0;
	uint8_t mask = 0xff00 >> composition->module->cell_width;
	struct cell_dots dots = { 0 };

	for (int y = 0; y < T6963C_CELL_HEIGHT; y++)
		dots.rows[y] = (cell->dots.rows[y] ^ invert) & mask;
	return dots;
}

/* Returns NO_CODE if the cell needs a glyph in RAM, which it then leaves in dots. */
static int fixed_code(const struct composition *composition, const struct cell *cell,
		      struct cell_dots *dots)
{
	if (!(cell->flags & NOT_ROM) && !inverts_glyph(composition, cell)) {
		int code = t6963c_rom_code(cell->codepoint);

		if (code != T6963C_NOT_IN_ROM)
			return code;
	}
	*dots = glyph_of(composition, cell);
	return cell_dots_blank(dots) ? T6963C_CODE_BLANK : NO_CODE;
}

static void assign_codes(struct composition *composition, struct glyph_cache *cache)
{
	struct glyph_request requests[GLYPH_CACHE_MAX_REQUESTS];
	int count = 0;

	for (int row = 0; row < composition->module->rows; row++) {
		for (int col = 0; col < composition->module->cols; col++) {
			const struct cell *cell = &composition->frame->cells[row][col];
			struct glyph_request request = { .row = row, .col = col };

			composition->has_effects |= (cell->flags & (CELL_INVERT | CELL_BLINK)) != 0;
			composition->codes[row][col] =
				fixed_code(composition, cell, &request.glyph.halves[0]);
			if (composition->codes[row][col] == NO_CODE)
				requests[count++] = request;
		}
	}
	glyph_cache_assign(cache, requests, count, true);
	for (int i = 0; i < count; i++)
		if (requests[i].slot != GLYPH_NO_SLOT)
			composition->codes[requests[i].row][requests[i].col] =
				composition->chip->first_glyph + requests[i].slot;
	composition->all_coded = cache->refused_count == 0;
}

static void fill_glyphs(struct t6963c_layers *layers, const struct glyph_cache *cache,
			const struct module *module)
{
	for (int i = 0; i < cache->slot_count; i++) {
		const struct glyph_slot *slot = &cache->slots[i];
		uint8_t bytes[T6963C_CELL_HEIGHT];

		if (!slot->last_frame)
			continue;
		for (int y = 0; y < T6963C_CELL_HEIGHT; y++)
			bytes[y] = slot->glyph.halves[0].rows[y] >> (8 - module->cell_width);
		memcpy(&layers->glyphs[i], bytes, sizeof(bytes));
		layers->in_frame[i] = slot->last_frame == cache->frame;
	}
}

static void fill_attributes(struct t6963c_layers *layers, const struct composition *composition)
{
	const struct module *module = composition->module;

	layers->mode = T6963C_MODE_ATTRIBUTES;
	layers->graphic_rows = module->rows;
	for (int row = 0; row < module->rows; row++) {
		for (int col = 0; col < module->cols; col++) {
			uint32_t flags = composition->frame->cells[row][col].flags;
			int at = row * composition->chip->stride + col;

			layers->text[at] = composition->codes[row][col];
			layers->graphics[at] =
				(flags & CELL_INVERT ? T6963C_ATTRIBUTE_REVERSE : 0) |
				(flags & CELL_BLINK ? T6963C_ATTRIBUTE_BLINK : 0);
		}
	}
}

/*
 * Returns the cell's code, and the dots that the text layer leaves to the graphics layer. The
 * controller's cursor joins the text layer, so it serves only where that has the whole cell.
 */
static uint8_t split_cell(struct t6963c_layers *layers, const struct composition *composition,
			  int row, int col, struct cell_dots *rest, bool *whole)
{
	const struct frame *frame = composition->frame;
	const struct cell *cell = &frame->cells[row][col];
	int code = composition->codes[row][col];
	bool coded = code != NO_CODE;

	*whole = coded && (!(cell->flags & CELL_INVERT) || inverts_glyph(composition, cell));
	if (frame_hides_cell(frame, cell) && coded)
		code = T6963C_CODE_BLANK;
	if (*whole)
		return code;

	if (row == frame->cursor.row && col == frame->cursor.col)
		layers->cursor.visible = false;
	*rest = frame_cell_dots(frame, composition->module, row, col);
	frame_add_cursor(frame, composition->module, row, col, rest);
	if (!coded)
		return composition->mix == MIX_AND ? T6963C_CODE_SOLID : T6963C_CODE_BLANK;
	if (!frame_hides_cell(frame, cell))
		for (int y = 0; y < T6963C_CELL_HEIGHT; y++)
			rest->rows[y] ^= cell->dots.rows[y];
	return code;
}

static void fill_cell(struct t6963c_layers *layers, const struct composition *composition, int row,
		      int col)
{
	const struct frame *frame = composition->frame;
	int stride = composition->chip->stride, width = composition->module->cell_width;
	struct cell_dots rest = { 0 };
	bool whole = false;

	if (col < composition->module->cols)
		layers->text[row * stride + col] =
			split_cell(layers, composition, row, col, &rest, &whole);
	for (int y = row * T6963C_CELL_HEIGHT, i = 0; i < T6963C_CELL_HEIGHT; y++, i++) {
		uint8_t dots = bitmap_get_eight(&frame->graphics, col * width, y);

		if (!whole)
			dots = mix_dots(frame->appearance.mix, rest.rows[i], dots);
		if (composition->invert)
			dots ^= 0xff;
		layers->graphics[y * stride + col] = dots >> (8 - width);
	}
}

void t6963c_layers_compose(struct t6963c_layers *layers, struct glyph_cache *cache,
			   const struct t6963c_chip *chip, const struct module *module,
			   const struct frame *frame, bool invert)
{
	enum mix mix = frame->appearance.mix;
	bool text_only = !invert && mix != MIX_AND && bitmap_is_blank(&frame->graphics);
	struct composition composition = {
		.chip = chip,
		.module = module,
		.frame = frame,
		.invert = invert,
		.mix = invert || text_only ? MIX_XOR : mix,
	};

	memset(layers, 0, sizeof(*layers));
	layers->cursor = frame->cursor;
	layers->text_rows = module->rows;
	/* No mode gives the inverse of OR or of AND, so that is drawn all in graphics. */
	if (invert && mix != MIX_XOR)
		memset(composition.codes, NO_CODE, sizeof(composition.codes));
	else
		assign_codes(&composition, cache);
	fill_glyphs(layers, cache, module);

	/* Plain text looks the same in either mode, so it is no reason to change. */
	if (text_only && composition.all_coded &&
	    (composition.has_effects || chip->mode == T6963C_MODE_ATTRIBUTES)) {
		fill_attributes(layers, &composition);
		return;
	}
	layers->mode = mix_modes[composition.mix];
	layers->graphic_rows = module->height;
	for (int row = 0; row < module->rows; row++)
		for (int col = 0; col < chip->stride; col++)
			fill_cell(layers, &composition, row, col);
}
