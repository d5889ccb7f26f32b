#include "backends/t6963c/chip.h"

#include <assert.h>
#include <sys/param.h>

#define KIB 1024
#define SMALL_RAM_KIB 4
#define FEWEST_GLYPHS 8
/* More room to scroll in would gain little, and lengthen start-up and healing. */
#define MAX_GRAPHIC_PAGES 3

int t6963c_stride(const struct module *module)
{
	return howmany(module->width, module->cell_width);
}

/* What one window of each layer and this many glyphs take. */
static int bytes_needed(const struct module *module, int glyphs)
{
	return t6963c_stride(module) * (module->height + module->rows) +
	       glyphs * T6963C_CELL_HEIGHT;
}

int t6963c_least_ram_kib(const struct module *module)
{
	if (bytes_needed(module, FEWEST_GLYPHS) <= SMALL_RAM_KIB * KIB)
		return SMALL_RAM_KIB;
	return T6963C_MAX_RAM / KIB;
}

static int count_glyphs(const struct module *module, int ram_size)
{
	int glyphs = T6963C_MAX_GLYPHS;

	/* Graphics this large need room to scroll in more than the text needs every glyph. */
	if (t6963c_stride(module) * module->height > ram_size / 2)
		glyphs /= 2;
	while (glyphs > FEWEST_GLYPHS && bytes_needed(module, glyphs) > ram_size)
		glyphs /= 2;
	return glyphs;
}

void t6963c_chip_init(struct t6963c_chip *chip, const struct module *module, bool hardware_scroll)
{
	int stride = t6963c_stride(module), ram_size = module->ram_kib * KIB;
	int glyphs = count_glyphs(module, ram_size);
	int spare_rows = (ram_size - bytes_needed(module, glyphs)) / stride;
	struct t6963c_area *text = &chip->text, *graphics = &chip->graphics;

	assert(ram_size <= T6963C_MAX_RAM && bytes_needed(module, glyphs) <= ram_size);
	*chip = (struct t6963c_chip){
		.stride = stride,
		.ram_size = ram_size,
		.first_glyph = T6963C_CODE_COUNT - glyphs,
		.pointer = T6963C_POINTER_UNKNOWN,
		.mode = T6963C_MODE_XOR,
		.display = T6963C_DISPLAY,
		.cursor_height = T6963C_CURSOR_HEIGHT,
	};
	text->rows =
		module->rows + (hardware_scroll ? MIN(howmany(module->rows, 2), spare_rows) : 0);
	text->start = t6963c_glyph_address(chip, chip->first_glyph) - text->rows * stride;
	graphics->rows = MIN(text->start / stride,
			     module->height * (hardware_scroll ? MAX_GRAPHIC_PAGES : 1));
	graphics->start = text->start - graphics->rows * stride;
	memset(&chip->ram[t6963c_glyph_address(chip, T6963C_CODE_SOLID)], 0xff, T6963C_CELL_HEIGHT);
}

int t6963c_home(const struct t6963c_chip *chip, const struct t6963c_area *area)
{
	return area->start + area->top * chip->stride;
}

int t6963c_glyph_address(const struct t6963c_chip *chip, int code)
{
	return chip->ram_size - (T6963C_CODE_COUNT - code) * T6963C_CELL_HEIGHT;
}

void t6963c_command(struct plan *plan, uint8_t command)
{
	plan_command(plan, T6963C_READY, command);
}

void t6963c_command_with(struct plan *plan, uint8_t command, uint16_t operand)
{
	plan_data(plan, T6963C_READY, operand & 0xff);
	plan_data(plan, T6963C_READY, operand >> 8);
	t6963c_command(plan, command);
}

void t6963c_aim(struct t6963c_chip *chip, struct plan *plan, int address)
{
	if (chip->pointer != address)
		t6963c_command_with(plan, T6963C_SET_POINTER, address);
	chip->pointer = address;
}

void t6963c_stream(struct t6963c_chip *chip, struct plan *plan, int start, int end)
{
	assert(start >= 0 && end <= chip->ram_size);
	t6963c_aim(chip, plan, start);
	t6963c_command(plan, T6963C_AUTO_WRITE);
	while (chip->pointer < end)
		plan_data(plan, T6963C_READY_AUTO_WRITE, chip->ram[chip->pointer++]);
	plan_command(plan, T6963C_READY_AUTO_WRITE, T6963C_AUTO_END);
}
