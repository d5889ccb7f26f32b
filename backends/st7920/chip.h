/*
 * The shadow of an ST7920. Each call adds to a plan the cheapest instructions that make a change,
 * and makes the same change in the shadow.
 */
#pragma once

#include "backends/glyph_cache.h"
#include "backends/plan.h"

#define ST7920_WORDS 16 /* In a row of GDRAM, and in a line of DDRAM. */
#define ST7920_RAM_ROWS 64
#define ST7920_WINDOW_ROWS 32
#define ST7920_LINE_ROWS 16 /* The height of a line of text. */
#define ST7920_RAM_LINES (ST7920_RAM_ROWS / ST7920_LINE_ROWS)
#define ST7920_WINDOW_LINES (ST7920_WINDOW_ROWS / ST7920_LINE_ROWS)
#define ST7920_GLYPHS 4
#define ST7920_BLANK_WORD 0x2020
#define ST7920_STATUS_BUSY 0x80

enum st7920_instruction {
	/* Either set */
	ST7920_FUNCTION = 0x20,
	ST7920_FUNCTION_8BIT = 0x10,
	ST7920_FUNCTION_EXTENDED = 0x04,
	ST7920_FUNCTION_GRAPHICS = 0x02,
	/* Basic set */
	ST7920_CLEAR = 0x01,
	ST7920_HOME = 0x02,
	ST7920_COUNT_UP = 0x06,
	ST7920_DISPLAY_OFF = 0x08,
	ST7920_DISPLAY_ON = 0x0c,
	ST7920_CGRAM_ADDRESS = 0x40,
	ST7920_DDRAM_ADDRESS = 0x80,
	/* Extended set */
	ST7920_STANDBY = 0x01,
	ST7920_SELECT_CGRAM = 0x02,
	ST7920_SELECT_SCROLL = 0x03,
	ST7920_WAKE = 0x0c,
	ST7920_SCROLL = 0x40,
	ST7920_GDRAM_ADDRESS = 0x80,
};

enum st7920_ram { ST7920_GDRAM, ST7920_DDRAM, ST7920_CGRAM };

struct st7920_chip {
	int words; /* On the glass. */
	bool four_bit;
	bool extended, scroll_selected, on;
	int scroll;
	bool scroll_in_doubt; /* No source says that it survives a trip to the basic set. */
	uint16_t gdram[ST7920_RAM_ROWS][ST7920_WORDS];
	uint16_t ddram[ST7920_RAM_LINES][ST7920_WORDS];
};

/* How many words of a row reach the glass. */
int st7920_glass_words(const struct module *module);

/* The chip as start-up leaves it: blank and on, in the extended set. */
void st7920_chip_init(struct st7920_chip *chip, const struct module *module, enum bus_kind bus);

/* The function set for this bus, with these further bits. */
uint8_t st7920_function(const struct st7920_chip *chip, uint8_t bits);

/* row is a row of GDRAM, a line of DDRAM or a glyph. */
void st7920_address(struct st7920_chip *chip, struct plan *plan, enum st7920_ram ram, int row,
		    int word);

/* Both take a row of GDRAM or a line of DDRAM. The second sends all that the shadow has there. */
void st7920_update_row(struct st7920_chip *chip, struct plan *plan, enum st7920_ram ram, int row,
		       const uint16_t wanted[ST7920_WORDS]);
void st7920_rewrite_row(struct st7920_chip *chip, struct plan *plan, enum st7920_ram ram, int row);

void st7920_load_glyph(struct st7920_chip *chip, struct plan *plan, int slot,
		       const struct cached_glyph *glyph);

/* Ends whatever may have used the basic set: sends the offset again if it is in doubt. */
void st7920_confirm_scroll(struct st7920_chip *chip, struct plan *plan);

/* These three send their instruction whatever the shadow says. */
void st7920_scroll(struct st7920_chip *chip, struct plan *plan, int scroll);
void st7920_switch(struct st7920_chip *chip, struct plan *plan, bool on);
void st7920_standby(struct st7920_chip *chip, struct plan *plan);

static inline uint16_t st7920_glyph_row(const struct cached_glyph *glyph, int y)
{
	return glyph->halves[0].rows[y] << 8 | glyph->halves[1].rows[y];
}
