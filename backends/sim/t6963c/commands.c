#include "backends/sim/t6963c/commands.h"

#include "backends/sim/t6963c/glass.h"
#include "common/array.h"

struct command {
	uint8_t first, last;
	int operands;
	void (*run)(struct sim_t6963c_core *core, uint8_t code);
};

/* A layer that the glass shows must be set up, and lie inside the RAM. */
static void check_layer(struct sim_t6963c_core *core, const struct sim_t6963c_layer *layer)
{
	bool text = layer == &core->text;
	const char *name = text ? "text" : "graphic";
	int rows = core->board->config.height;
	int last;

	if (!layer->on)
		return;
	if (text || core->mix == SIM_MIX_ATTRIBUTES)
		rows /= SIM_T6963C_CELL_ROWS;
	last = layer->home + (rows - 1) * layer->area +
	       core->board->config.width / core->cell_width - 1;
	if (!layer->has_home || !layer->has_area)
		sim_sequence_fault(core->board, "%s layer on before its home and area are set",
				   name);
	else if (last >= core->ram_size)
		sim_sequence_fault(core->board, "%s layer ends at %04X, past the %d KiB of RAM",
				   name, last, core->ram_size / 1024);
}

static uint16_t word_operand(const struct sim_t6963c_core *core)
{
	return core->operands[1] << 8 | core->operands[0];
}

static void set_cursor_position(struct sim_t6963c_core *core, uint8_t code)
{
	(void)code;
	core->cursor.column = core->operands[0] & 0x7f;
	core->cursor.row = core->operands[1] & 0x1f;
}

static void set_offset(struct sim_t6963c_core *core, uint8_t code)
{
	(void)code;
	core->glyph_base = (core->operands[0] & 0x1f) << 11;
	if (core->glyph_base >= core->ram_size)
		sim_fault(core->board, "CG RAM at %04X is past the %d KiB of RAM", core->glyph_base,
			  core->ram_size / 1024);
}

static void set_pointer(struct sim_t6963c_core *core, uint8_t code)
{
	(void)code;
	core->pointer = word_operand(core);
}

static void set_home_or_area(struct sim_t6963c_core *core, uint8_t code)
{
	struct sim_t6963c_layer *layer = code & 0x02 ? &core->graphics : &core->text;

	if (code & 0x01) {
		layer->area = core->operands[0];
		layer->has_area = true;
	} else {
		layer->home = word_operand(core);
		layer->has_home = true;
	}
	check_layer(core, layer);
}

static void set_mode(struct sim_t6963c_core *core, uint8_t code)
{
	core->mix = code & 0x07;
	core->external_glyphs = code & 0x08;
}

static void set_display(struct sim_t6963c_core *core, uint8_t code)
{
	core->graphics.on = code & 0x08;
	core->text.on = code & 0x04;
	core->cursor.on = code & 0x02;
	core->cursor.blink = code & 0x01;
	check_layer(core, &core->text);
	check_layer(core, &core->graphics);
}

static void set_cursor_height(struct sim_t6963c_core *core, uint8_t code)
{
	core->cursor.height = 1 + (code & 0x07);
}

static void enter_auto_mode(struct sim_t6963c_core *core, uint8_t code)
{
	core->auto_mode = code & 0x01 ? SIM_AUTO_READ : SIM_AUTO_WRITE;
}

static void leave_auto_mode(struct sim_t6963c_core *core, uint8_t code)
{
	(void)code;
	core->auto_mode = SIM_AUTO_OFF;
}

static void step_pointer(struct sim_t6963c_core *core, uint8_t code)
{
	if (!(code & 0x04))
		core->pointer += code & 0x02 ? -1 : 1;
}

static void write_byte(struct sim_t6963c_core *core, uint8_t code)
{
	sim_t6963c_store(core, core->operands[1]);
	step_pointer(core, code);
}

static void read_byte(struct sim_t6963c_core *core, uint8_t code)
{
	core->result = sim_t6963c_load(core);
	core->has_result = true;
	step_pointer(core, code);
}

/* What the pins that set the scan line's length would be strapped to, for this glass. */
static int hardware_columns(const struct sim_t6963c_core *core)
{
	int columns = sim_t6963c_columns(core);

	if (columns <= 32)
		return 32;
	return columns <= 40 ? 40 : 64;
}

/* Finds the pointer's place on the glass, for peek and copy. Returns false if it has none. */
static bool aim(struct sim_t6963c_core *core, uint8_t code, int *column, int *y)
{
	int columns = hardware_columns(core);
	int offset = core->pointer - core->graphics.home;

	if (core->text.area != columns || core->graphics.area != columns) {
		sim_fault(core->board, "command %02X needs both areas to be %d, not %d and %d",
			  code, columns, core->text.area, core->graphics.area);
		return false;
	}
	core->aimed_outside = offset < 0 || offset >= columns * core->board->config.height;
	*column = offset % columns;
	*y = offset / columns;
	return !core->aimed_outside;
}

static void peek(struct sim_t6963c_core *core, uint8_t code)
{
	int column, y;

	core->has_result = aim(core, code, &column, &y);
	if (core->has_result)
		core->result = sim_t6963c_shown_byte(core, column, y);
}

static void copy_row(struct sim_t6963c_core *core, uint8_t code)
{
	int column, y;

	if (core->mix == SIM_MIX_ATTRIBUTES) {
		sim_fault(core->board, "screen copy in attribute mode");
		return;
	}
	if (!aim(core, code, &column, &y))
		return;
	for (; column < core->graphics.area; column++, core->pointer++)
		sim_t6963c_store(core, sim_t6963c_shown_byte(core, column, y));
}

static void change_bit(struct sim_t6963c_core *core, uint8_t code)
{
	uint8_t byte = sim_t6963c_byte_at(core, core->pointer);
	uint8_t bit = 1 << (code & 0x07);

	sim_t6963c_store(core, code & 0x08 ? byte | bit : byte & ~bit);
}

/* clang-format off */
static const struct command commands[] = {
	{ 0x21, 0x21, 2, set_cursor_position },
	{ 0x22, 0x22, 2, set_offset },
	{ 0x24, 0x24, 2, set_pointer },
	{ 0x40, 0x43, 2, set_home_or_area },
	{ 0x80, 0x81, 0, set_mode },
	{ 0x83, 0x84, 0, set_mode },
	{ 0x88, 0x89, 0, set_mode },
	{ 0x8b, 0x8c, 0, set_mode },
	{ 0x90, 0x9f, 0, set_display },
	{ 0xa0, 0xa7, 0, set_cursor_height },
	{ 0xb0, 0xb1, 0, enter_auto_mode },
	{ 0xb2, 0xb3, 0, leave_auto_mode },
	{ 0xc0, 0xc0, 1, write_byte },
	{ 0xc1, 0xc1, 0, read_byte },
	{ 0xc2, 0xc2, 1, write_byte },
	{ 0xc3, 0xc3, 0, read_byte },
	{ 0xc4, 0xc4, 1, write_byte },
	{ 0xc5, 0xc5, 0, read_byte },
	{ 0xe0, 0xe0, 0, peek },
	{ 0xe8, 0xe8, 0, copy_row },
	{ 0xf0, 0xff, 0, change_bit },
};
/* clang-format on */

static const struct command *find_command(uint8_t code)
{
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		if (code >= commands[i].first && code <= commands[i].last)
			return &commands[i];
	return NULL;
}

void sim_t6963c_execute(struct sim_t6963c_core *core, uint8_t code)
{
	const struct command *command = find_command(code);
	int operands = core->operand_count;

	core->operand_count = 0;
	core->has_result = false;
	if (!command)
		sim_fault(core->board, "undefined command %02X", code);
	else if (core->auto_mode != SIM_AUTO_OFF && command->run != leave_auto_mode)
		sim_fault(core->board, "command %02X in auto mode, which takes only B2", code);
	else if (operands < command->operands)
		sim_fault(core->board, "command %02X has %d of its %d operands", code, operands,
			  command->operands);
	else
		command->run(core, code);
}
