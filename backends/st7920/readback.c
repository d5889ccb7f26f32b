#include "backends/st7920/readback.h"

#define CODE_GLYPH_END 0x0010
#define CODE_WIDE_START 0x8000

struct reading {
	struct st7920_planner *planner;
	struct channel *channel;
	struct st7920_page page;
	uint16_t cgram[ST7920_GLYPHS][ST7920_LINE_ROWS];
	int err; /* The first; nothing is read after it. */
};

static void read_row(struct reading *reading, enum st7920_ram ram, int row, uint16_t *words)
{
	struct st7920_chip *chip = &reading->planner->chip;
	int count = ram == ST7920_CGRAM ? ST7920_LINE_ROWS : chip->words;
	uint8_t bytes[1 + 2 * ST7920_WORDS] = { 0 }; /* The first after an address is junk. */

	if (reading->err < 0)
		return;
	st7920_address(chip, &reading->channel->plan, ram, row, 0);
	reading->err = channel_send(reading->channel);
	if (reading->err == 0)
		reading->err = bus_read_data(reading->channel->bus, ST7920_STATUS_BUSY, bytes,
					     1 + 2 * count);
	for (int i = 0; i < count; i++)
		words[i] = bytes[1 + 2 * i] << 8 | bytes[2 + 2 * i];
}

static void look_up(const struct reading *reading, uint32_t codepoint, bool wide,
		    struct cell_dots out[2])
{
	const struct glyph_source *glyphs = &reading->channel->config->glyphs;

	if (codepoint && glyphs->lookup)
		glyphs->lookup(glyphs->context, codepoint, wide, out);
}

static struct cached_glyph word_dots(const struct reading *reading, uint16_t code)
{
	struct cached_glyph glyph = { 0 }, right = { 0 };

	if (code < CODE_GLYPH_END) {
		const uint16_t *rows = reading->cgram[code / 2 % ST7920_GLYPHS];

		for (int y = 0; y < ST7920_LINE_ROWS; y++) {
			glyph.halves[0].rows[y] = rows[y] >> 8;
			glyph.halves[1].rows[y] = rows[y] & 0xff;
		}
	} else if (code >= CODE_WIDE_START) {
		look_up(reading, st7920_wide_character(reading->planner->rom, code), true,
			glyph.halves);
	} else {
		look_up(reading, st7920_narrow_character(code >> 8), false, glyph.halves);
		look_up(reading, st7920_narrow_character(code & 0xff), false, right.halves);
		glyph.halves[1] = right.halves[0];
	}
	return glyph;
}

/* Reads the text that the window shows, and adds its dots to the page's. */
static void read_text(struct reading *reading)
{
	const struct st7920_chip *chip = &reading->planner->chip;

	for (int line = 0; line < ST7920_RAM_LINES; line++) {
		uint16_t codes[ST7920_WORDS] = { 0 };

		read_row(reading, ST7920_DDRAM, line, codes);
		for (int word = 0; word < chip->words; word++) {
			struct cached_glyph glyph = word_dots(reading, codes[word]);

			for (int y = 0; y < ST7920_LINE_ROWS; y++) {
				int row = (line * ST7920_LINE_ROWS + y - chip->scroll +
					   ST7920_RAM_ROWS) %
					  ST7920_RAM_ROWS;

				if (row < ST7920_WINDOW_ROWS)
					reading->page.dots[row][word] ^=
						st7920_glyph_row(&glyph, y);
			}
		}
	}
}

int st7920_read_picture(struct st7920_planner *planner, struct channel *channel,
			struct bitmap *picture)
{
	const struct module *module = &channel->config->module;
	struct st7920_chip *chip = &planner->chip;
	struct reading reading = { .planner = planner, .channel = channel };

	bitmap_init(picture, module->width, module->height);
	if (!chip->on)
		return 0;
	for (int row = 0; row < ST7920_WINDOW_ROWS; row++)
		read_row(&reading, ST7920_GDRAM, (chip->scroll + row) % ST7920_RAM_ROWS,
			 reading.page.dots[row]);
	if (chip->scroll == 0)
		for (int slot = 0; slot < ST7920_GLYPHS; slot++)
			read_row(&reading, ST7920_CGRAM, slot, reading.cgram[slot]);
	read_text(&reading);
	if (reading.err < 0)
		return reading.err;
	st7920_confirm_scroll(chip, &channel->plan);

	for (int row = 0; row < ST7920_WINDOW_ROWS; row++) {
		for (int word = 0; word < chip->words; word++) {
			int x = st7920_glass_x(module, word), y = st7920_glass_y(module, row, word);

			picture->rows[y][x / 8] = reading.page.dots[row][word] >> 8;
			picture->rows[y][x / 8 + 1] = reading.page.dots[row][word] & 0xff;
		}
	}
	return channel_send(channel);
}
