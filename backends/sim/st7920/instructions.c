#include "backends/sim/st7920/instructions.h"

#include <string.h>

#define CLEAR_BUSY_NS 1840000

typedef void instruction(struct sim_st7920_core *core, uint8_t code);

static void set_address(struct sim_st7920_core *core, enum sim_st7920_ram ram, uint8_t counter)
{
	core->reg.addressed = ram;
	core->reg.counter = counter;
	core->reg.at_low_byte = false;
	core->reg.read_primed = false;
}

static void undefined(struct sim_st7920_core *core, uint8_t code)
{
	sim_sequence_fault(core->board, "undefined instruction %02X while RE = %d", code,
			   core->reg.extended);
}

static void home(struct sim_st7920_core *core, uint8_t code)
{
	(void)code;
	set_address(core, SIM_DDRAM, 0);
	core->reg.shift = 0;
}

static void clear(struct sim_st7920_core *core, uint8_t code)
{
	memset(core->ddram, ' ', sizeof(core->ddram));
	core->reg.count_down = false;
	home(core, code);
}

static void entry_mode(struct sim_st7920_core *core, uint8_t code)
{
	core->reg.count_down = !(code & 0x02);
	core->reg.autoshift = code & 0x01;
}

static void display_control(struct sim_st7920_core *core, uint8_t code)
{
	core->reg.display = code & 0x04;
	core->reg.cursor = code & 0x02;
	core->reg.blink = code & 0x01;
}

static void move_cursor_or_picture(struct sim_st7920_core *core, uint8_t code)
{
	struct sim_st7920_registers *reg = &core->reg;
	int rightwards = code & 0x04 ? 1 : -1;

	if (code & 0x08)
		reg->shift = (reg->shift - rightwards) & 0x0f;
	else
		set_address(core, reg->addressed, (reg->counter + rightwards) & 0x3f);
}

/* Only the first of DL, RE and G that differs is changed. */
static void function_set(struct sim_st7920_core *core, uint8_t code)
{
	struct sim_st7920_registers *reg = &core->reg;
	bool four_bit = !(code & 0x10);
	bool extended = code & 0x04;

	if (four_bit != reg->four_bit && !core->serial)
		reg->four_bit = four_bit;
	else if (extended != reg->extended)
		reg->extended = extended;
	else if (extended)
		reg->graphics = code & 0x02;
	if (!reg->extended && core->board->config.basic_set_drops_scroll)
		reg->scroll = 0;
}

static void cgram_address(struct sim_st7920_core *core, uint8_t code)
{
	if (core->reg.scrolling)
		sim_sequence_fault(core->board, "CGRAM address %02X while SR = 1", code);
	else
		set_address(core, SIM_CGRAM, code & 0x3f);
}

static void ddram_address(struct sim_st7920_core *core, uint8_t code)
{
	if (code & 0x40)
		undefined(core, code);
	else
		set_address(core, SIM_DDRAM, code & 0x3f);
}

static void standby(struct sim_st7920_core *core, uint8_t code)
{
	(void)code;
	core->reg.standby = true;
}

static void select_scrolling(struct sim_st7920_core *core, uint8_t code)
{
	core->reg.scrolling = code & 0x01;
	if (!core->reg.scrolling)
		core->reg.scroll = 0;
}

static void toggle_reverse(struct sim_st7920_core *core, uint8_t code)
{
	core->reg.reversed ^= 1 << (code & 0x03);
}

static void sleep_or_wake(struct sim_st7920_core *core, uint8_t code)
{
	core->reg.asleep = !(code & 0x04);
	if (core->reg.asleep)
		sim_fault(core->board, "sleep (%02X while RE = 1), which only old chips have",
			  code);
}

static void scroll_offset(struct sim_st7920_core *core, uint8_t code)
{
	if (core->reg.scrolling) {
		core->reg.scroll = code & 0x3f;
		return;
	}
	sim_sequence_fault(core->board, "scroll offset %02X while SR = 0", code);
	/* An old chip has now addressed its icon RAM, which no glass shows. */
	core->reg.addressed = SIM_NO_RAM;
}

static void gdram_address(struct sim_st7920_core *core, uint8_t code)
{
	struct sim_st7920_registers *reg = &core->reg;
	int value = code & 0x7f;

	if (reg->due == SIM_DUE_X) {
		if (value >= SIM_ST7920_LINE_WORDS)
			sim_sequence_fault(core->board, "GDRAM X is %d; the last is 15", value);
		set_address(core, SIM_GDRAM, value % SIM_ST7920_LINE_WORDS);
		reg->due = SIM_DUE_DATA;
	} else {
		if (value >= SIM_ST7920_RAM_ROWS)
			sim_sequence_fault(core->board, "GDRAM Y is %d; the last is 63", value);
		reg->y = value % SIM_ST7920_RAM_ROWS;
		reg->addressed = SIM_NO_RAM;
		reg->due = SIM_DUE_X;
	}
}

/* By the highest 1 bit of the code, then by RE. */
static instruction *const instructions[8][2] = {
	{ clear, standby },
	{ home, select_scrolling },
	{ entry_mode, toggle_reverse },
	{ display_control, sleep_or_wake },
	{ move_cursor_or_picture, undefined },
	{ function_set, function_set },
	{ cgram_address, scroll_offset },
	{ ddram_address, gdram_address },
};

static void abandon_what_was_due(struct sim_st7920_core *core, uint8_t code)
{
	static const char *const unfinished[] = {
		[SIM_DUE_X] = "half a GDRAM address",
		[SIM_DUE_DATA] = "a GDRAM address with no data",
		[SIM_DUE_LOW_BYTE] = "half a word",
	};

	if (core->reg.due != SIM_DUE_NOTHING)
		sim_sequence_fault(core->board, "instruction %02X after %s", code,
				   unfinished[core->reg.due]);
	core->reg.due = SIM_DUE_NOTHING;
}

int sim_st7920_execute(struct sim_st7920_core *core, uint8_t code)
{
	instruction *run =
		code ? instructions[31 - __builtin_clz(code)][core->reg.extended] : undefined;

	if (run != gdram_address || core->reg.due != SIM_DUE_X)
		abandon_what_was_due(core, code);
	core->reg.standby = false;
	run(core, code);
	return run == clear ? CLEAR_BUSY_NS : SIM_ST7920_BUSY_NS;
}
