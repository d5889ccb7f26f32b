#include "backends/st7920/chip.h"

#include <assert.h>

int st7920_glass_words(const struct module *module)
{
	return module->width / 16 * (module->height / ST7920_WINDOW_ROWS);
}

void st7920_chip_init(struct st7920_chip *chip, const struct module *module, enum bus_kind bus)
{
	*chip = (struct st7920_chip){
		.words = st7920_glass_words(module),
		.four_bit = bus == BUS_PARALLEL4,
		.extended = true,
		.on = true,
	};
	for (int line = 0; line < ST7920_RAM_LINES; line++)
		for (int word = 0; word < ST7920_WORDS; word++)
			chip->ddram[line][word] = ST7920_BLANK_WORD;
}

uint8_t st7920_function(const struct st7920_chip *chip, uint8_t bits)
{
	return ST7920_FUNCTION | (chip->four_bit ? 0 : ST7920_FUNCTION_8BIT) | bits;
}

static void instruct(struct plan *plan, uint8_t instruction)
{
	plan_command(plan, ST7920_STATUS_BUSY, instruction);
}

static void write_word(struct plan *plan, uint16_t word)
{
	plan_data(plan, ST7920_STATUS_BUSY, word >> 8);
	plan_data(plan, ST7920_STATUS_BUSY, word & 0xff);
}

static void set_function(struct st7920_chip *chip, struct plan *plan, bool extended)
{
	uint8_t bits = ST7920_FUNCTION_GRAPHICS | (extended ? ST7920_FUNCTION_EXTENDED : 0);

	instruct(plan, st7920_function(chip, bits));
	chip->extended = extended;
	chip->scroll_in_doubt |= !extended && chip->scroll != 0;
}

static void use_set(struct st7920_chip *chip, struct plan *plan, bool extended)
{
	if (chip->extended != extended)
		set_function(chip, plan, extended);
}

/*
 * Instructions 40 to 7F either scroll or address CGRAM. A chip that pairs nibbles wrongly, after a
 * lost strobe or a surge that left it in 4-bit mode, could join their first to a 0 of the byte
 * before. That would toggle reverse video, which nothing can undo. So they always follow a
 * function set, which has no 0 nibble.
 */
static void scroll_or_address(struct st7920_chip *chip, struct plan *plan, bool scroll, int value)
{
	if (chip->scroll_selected != scroll) {
		use_set(chip, plan, true);
		instruct(plan, scroll ? ST7920_SELECT_SCROLL : ST7920_SELECT_CGRAM);
		chip->scroll_selected = scroll;
	}
	set_function(chip, plan, scroll);
	instruct(plan, (scroll ? ST7920_SCROLL : ST7920_CGRAM_ADDRESS) | value);
}

void st7920_address(struct st7920_chip *chip, struct plan *plan, enum st7920_ram ram, int row,
		    int word)
{
	if (ram == ST7920_CGRAM) {
		assert(chip->scroll == 0); /* Selecting CGRAM may drop the offset. */
		scroll_or_address(chip, plan, false, row * ST7920_WORDS + word);
	} else if (ram == ST7920_DDRAM) {
		use_set(chip, plan, false);
		instruct(plan, ST7920_DDRAM_ADDRESS | (row * ST7920_WORDS + word));
	} else {
		use_set(chip, plan, true);
		instruct(plan, ST7920_GDRAM_ADDRESS | row);
		instruct(plan, ST7920_GDRAM_ADDRESS | word);
	}
}

static uint16_t *row_of(struct st7920_chip *chip, enum st7920_ram ram, int row)
{
	assert(ram != ST7920_CGRAM);
	return ram == ST7920_GDRAM ? chip->gdram[row] : chip->ddram[row];
}

/* A row of GDRAM is a ring, since X wraps. One gap need not be crossed: the widest. */
static int after_widest_gap(const int *dirty, int count)
{
	int widest = dirty[0] + ST7920_WORDS - dirty[count - 1], first = 0;

	for (int i = 1; i < count; i++) {
		if (dirty[i] - dirty[i - 1] > widest) {
			widest = dirty[i] - dirty[i - 1];
			first = i;
		}
	}
	return first;
}

void st7920_update_row(struct st7920_chip *chip, struct plan *plan, enum st7920_ram ram, int row,
		       const uint16_t wanted[ST7920_WORDS])
{
	int address_cost = (ram == ST7920_GDRAM ? 2 : 1) * plan->costs.command;
	uint16_t *held = row_of(chip, ram, row);
	int dirty[ST7920_WORDS], count = 0, first, next = 0;

	for (int word = 0; word < chip->words; word++)
		if (held[word] != wanted[word])
			dirty[count++] = word;
	if (count == 0)
		return;

	first = ram == ST7920_GDRAM ? after_widest_gap(dirty, count) : 0;
	for (int i = 0; i < count; i++) {
		int word = dirty[(first + i) % count];
		int gap = (word - next + ST7920_WORDS) % ST7920_WORDS;

		/* A tie goes to the bridge, which spares a serial bus two start bytes. */
		if (i == 0 || 2 * gap * plan->costs.data > address_cost)
			st7920_address(chip, plan, ram, row, word);
		else
			for (; next != word; next = (next + 1) % ST7920_WORDS)
				write_word(plan, held[next]);
		held[word] = wanted[word];
		write_word(plan, held[word]);
		next = (word + 1) % ST7920_WORDS;
	}
}

void st7920_rewrite_row(struct st7920_chip *chip, struct plan *plan, enum st7920_ram ram, int row)
{
	st7920_address(chip, plan, ram, row, 0);
	for (int word = 0; word < chip->words; word++)
		write_word(plan, row_of(chip, ram, row)[word]);
}

void st7920_load_glyph(struct st7920_chip *chip, struct plan *plan, int slot,
		       const struct cached_glyph *glyph)
{
	st7920_address(chip, plan, ST7920_CGRAM, slot, 0);
	for (int y = 0; y < ST7920_LINE_ROWS; y++)
		write_word(plan, st7920_glyph_row(glyph, y));
}

void st7920_scroll(struct st7920_chip *chip, struct plan *plan, int scroll)
{
	scroll_or_address(chip, plan, true, scroll);
	chip->scroll = scroll;
	chip->scroll_in_doubt = false;
}

void st7920_confirm_scroll(struct st7920_chip *chip, struct plan *plan)
{
	if (chip->scroll_in_doubt)
		st7920_scroll(chip, plan, chip->scroll);
}

void st7920_switch(struct st7920_chip *chip, struct plan *plan, bool on)
{
	use_set(chip, plan, false);
	instruct(plan, on ? ST7920_DISPLAY_ON : ST7920_DISPLAY_OFF);
	chip->on = on;
}

void st7920_standby(struct st7920_chip *chip, struct plan *plan)
{
	use_set(chip, plan, true);
	instruct(plan, ST7920_STANDBY);
}
