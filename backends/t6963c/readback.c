#include "backends/t6963c/readback.h"

#include "backends/t6963c/rom.h"

struct reading {
	const struct t6963c_chip *chip;
	const struct display_config *config;
	bool blink_hidden;
	uint8_t ram[T6963C_MAX_RAM];
};

static int read_bytes(struct t6963c_chip *chip, struct channel *channel, uint8_t *ram, int start,
		      int count)
{
	int err;

	t6963c_aim(chip, &channel->plan, start);
	t6963c_command(&channel->plan, T6963C_AUTO_READ);
	chip->pointer = T6963C_POINTER_UNKNOWN;
	err = channel_send(channel);
	if (err == 0)
		err = bus_read_data(channel->bus, T6963C_READY_AUTO_READ, &ram[start], count);
	if (err < 0)
		return err;
	plan_command(&channel->plan, T6963C_READY_AUTO_READ, T6963C_AUTO_END);
	return channel_send(channel);
}

static struct cell_dots character_dots(const struct reading *reading, uint8_t code)
{
	const struct glyph_source *glyphs = &reading->config->glyphs;
	struct cell_dots dots[2] = { 0 };

	if (code >= T6963C_CODE_FIRST_IN_RAM)
		for (int y = 0; y < T6963C_CELL_HEIGHT; y++)
			dots[0].rows[y] =
				reading->ram[t6963c_glyph_address(reading->chip, code) + y]
				<< (8 - reading->config->module.cell_width);
	else if (glyphs->lookup)
		glyphs->lookup(glyphs->context, t6963c_rom_character(code), false, dots);
	return dots[0];
}

static bool cursor_covers(const struct reading *reading, int col, int y)
{
	const struct t6963c_chip *chip = reading->chip;
	int height = chip->cursor_height - T6963C_CURSOR_HEIGHT + 1;

	if (!(chip->display & T6963C_DISPLAY_CURSOR) ||
	    (chip->display & T6963C_DISPLAY_BLINK && reading->blink_hidden))
		return false;
	return chip->cursor == (y / T6963C_CELL_HEIGHT << 8 | col) &&
	       y % T6963C_CELL_HEIGHT >= T6963C_CELL_HEIGHT - height;
}

/* Combines one row of a character with the graphics or the attribute under it. */
static uint8_t shown_dots(const struct reading *reading, int col, int y, uint8_t text)
{
	const struct t6963c_chip *chip = reading->chip;
	const uint8_t *column = &reading->ram[t6963c_home(chip, &chip->graphics) + col];
	uint8_t cursor = cursor_covers(reading, col, y) ? 0xff : 0, graphics;

	if (chip->mode == T6963C_MODE_ATTRIBUTES) {
		uint8_t attribute = column[y / T6963C_CELL_HEIGHT * chip->stride];

		if (attribute & T6963C_ATTRIBUTE_BLINK && reading->blink_hidden)
			return cursor;
		return cursor | ((attribute & 7) == T6963C_ATTRIBUTE_REVERSE ? ~text : text);
	}
	graphics = column[y * chip->stride] << (8 - reading->config->module.cell_width);
	if (chip->mode == T6963C_MODE_XOR)
		return mix_dots(MIX_XOR, text | cursor, graphics);
	return mix_dots(chip->mode == T6963C_MODE_OR ? MIX_OR : MIX_AND, text | cursor, graphics);
}

static void draw_cell(const struct reading *reading, int row, int col, struct bitmap *picture)
{
	const struct t6963c_chip *chip = reading->chip;
	const struct module *module = &reading->config->module;
	uint8_t code = reading->ram[t6963c_home(chip, &chip->text) + row * chip->stride + col];
	struct cell_dots dots = character_dots(reading, code);
	uint8_t on_glass = col < module->cols ? 0xff : 0xff00 >> module->width % module->cell_width;

	for (int y = 0; y < T6963C_CELL_HEIGHT; y++)
		dots.rows[y] =
			shown_dots(reading, col, row * T6963C_CELL_HEIGHT + y, dots.rows[y]) &
			on_glass;
	frame_draw_cell(picture, module, row, col, &dots);
}

int t6963c_read_picture(struct t6963c_chip *chip, struct channel *channel, bool blink_hidden,
			struct bitmap *picture)
{
	const struct module *module = &channel->config->module;
	struct reading reading = { chip, channel->config, blink_hidden, { 0 } };
	int graphic_rows = chip->mode == T6963C_MODE_ATTRIBUTES ? module->rows : module->height;
	int text_home = t6963c_home(chip, &chip->text), err;

	bitmap_init(picture, module->width, module->height);
	if (chip->display == T6963C_DISPLAY)
		return 0;
	err = read_bytes(chip, channel, reading.ram, t6963c_home(chip, &chip->graphics),
			 graphic_rows * chip->stride);
	if (err == 0) /* The glyphs follow the text. */
		err = read_bytes(chip, channel, reading.ram, text_home, chip->ram_size - text_home);
	if (err < 0)
		return err;
	for (int row = 0; row < module->rows; row++)
		for (int col = 0; col < chip->stride; col++)
			draw_cell(&reading, row, col, picture);
	return 0;
}
