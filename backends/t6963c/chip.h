/* The shadow of a T6963C, how its RAM is divided, and the commands that keep the two in step. */
#pragma once

#include "backends/plan.h"

/* Some boards have more, which would only lengthen start-up and healing. */
#define T6963C_MAX_RAM 0x2000
#define T6963C_CELL_HEIGHT 8
#define T6963C_MAX_STRIDE ((BITMAP_MAX_WIDTH + 5) / 6)
#define T6963C_MAX_CELLS (FRAME_MAX_ROWS * T6963C_MAX_STRIDE)
#define T6963C_POINTER_UNKNOWN (-1)

/* The codes of glyphs in RAM run up to FF, at the very end of it. The last is all dots. */
#define T6963C_CODE_COUNT 256
#define T6963C_CODE_BLANK 0x00
#define T6963C_CODE_FIRST_IN_RAM 0x80
#define T6963C_CODE_SOLID 0xff
#define T6963C_MAX_GLYPHS (T6963C_CODE_COUNT - T6963C_CODE_FIRST_IN_RAM)

enum t6963c_status {
	T6963C_READY = 0x03,
	T6963C_READY_AUTO_READ = 0x04,
	T6963C_READY_AUTO_WRITE = 0x08,
};

enum t6963c_command {
	T6963C_SET_CURSOR = 0x21,
	T6963C_SET_OFFSET = 0x22,
	T6963C_SET_POINTER = 0x24,
	T6963C_TEXT_HOME = 0x40,
	T6963C_TEXT_AREA = 0x41,
	T6963C_GRAPHIC_HOME = 0x42,
	T6963C_GRAPHIC_AREA = 0x43,
	T6963C_MODE_OR = 0x80,
	T6963C_MODE_XOR = 0x81,
	T6963C_MODE_AND = 0x83,
	T6963C_MODE_ATTRIBUTES = 0x84,
	T6963C_DISPLAY = 0x90,
	T6963C_DISPLAY_BLINK = 0x01,
	T6963C_DISPLAY_CURSOR = 0x02,
	T6963C_DISPLAY_TEXT = 0x04,
	T6963C_DISPLAY_GRAPHICS = 0x08,
	T6963C_CURSOR_HEIGHT = 0xa0,
	T6963C_AUTO_WRITE = 0xb0,
	T6963C_AUTO_READ = 0xb1,
	T6963C_AUTO_END = 0xb2,
	T6963C_WRITE_AND_ADVANCE = 0xc0,
	T6963C_READ_AND_RETREAT = 0xc3,
	T6963C_WRITE_AND_STAY = 0xc4,
	T6963C_READ_AND_STAY = 0xc5,
	T6963C_CLEAR_BIT = 0xf0,
	T6963C_SET_BIT = 0xf8,
};

enum t6963c_attribute { T6963C_ATTRIBUTE_REVERSE = 0x05, T6963C_ATTRIBUTE_BLINK = 0x08 };

/* A layer's share of RAM, in which its window can move by whole rows. */
struct t6963c_area {
	int start, rows;
	int top; /* The window's first row. */
};

struct t6963c_chip {
	int stride, ram_size;
	struct t6963c_area graphics, text; /* In this order in RAM, and then the glyphs. */
	int first_glyph;		   /* Its code. */
	int pointer;
	uint8_t mode, display, cursor_height; /* The commands that set them. */
	uint16_t cursor;
	uint8_t ram[T6963C_MAX_RAM];
};

/* Bytes in a row of either layer. The last may be only partly on the glass. */
int t6963c_stride(const struct module *module);

int t6963c_least_ram_kib(const struct module *module);

/* The chip as start-up leaves it: blank and off. */
void t6963c_chip_init(struct t6963c_chip *chip, const struct module *module, bool hardware_scroll);

int t6963c_home(const struct t6963c_chip *chip, const struct t6963c_area *area);
int t6963c_glyph_address(const struct t6963c_chip *chip, int code);

void t6963c_command(struct plan *plan, uint8_t command);
void t6963c_command_with(struct plan *plan, uint8_t command, uint16_t operand);

/* Sets the pointer, unless it is there already. */
void t6963c_aim(struct t6963c_chip *chip, struct plan *plan, int address);

/* Sends the shadow's bytes from start up to end, in auto mode. */
void t6963c_stream(struct t6963c_chip *chip, struct plan *plan, int start, int end);
