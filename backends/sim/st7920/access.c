#include "backends/sim/st7920/access.h"

#include "backends/sim/st7920/instructions.h"

#define BUSY_FLAG 0x80

static const char *const ram_names[] = {
	[SIM_DDRAM] = "DDRAM",
	[SIM_CGRAM] = "CGRAM",
	[SIM_GDRAM] = "GDRAM",
};

static uint8_t *addressed_word(struct sim_st7920_core *core)
{
	const struct sim_st7920_registers *reg = &core->reg;

	if (reg->addressed == SIM_GDRAM)
		return core->gdram[reg->y][reg->counter % SIM_ST7920_LINE_WORDS];
	return reg->addressed == SIM_CGRAM ? core->cgram[reg->counter] : core->ddram[reg->counter];
}

static void step_byte(struct sim_st7920_registers *reg)
{
	int step = reg->count_down ? -1 : 1;

	reg->at_low_byte = !reg->at_low_byte;
	if (reg->at_low_byte)
		return;
	reg->counter = (reg->counter + step) & (reg->addressed == SIM_GDRAM ? 0x0f : 0x3f);
	if (reg->autoshift && reg->addressed == SIM_DDRAM)
		reg->shift = (reg->shift + step) & 0x0f;
}

/* Returns false if there is no RAM for the data to come from or go to. */
static bool check_data_access(struct sim_st7920_core *core)
{
	struct sim_st7920_registers *reg = &core->reg;
	enum sim_st7920_due due = reg->due;

	reg->due = SIM_DUE_NOTHING;
	if (due == SIM_DUE_X) {
		sim_sequence_fault(core->board, "data after half a GDRAM address");
		return false;
	}
	if (reg->addressed == SIM_NO_RAM) {
		sim_sequence_fault(core->board, "data with no address set");
		return false;
	}
	if (reg->extended != (reg->addressed == SIM_GDRAM))
		sim_sequence_fault(core->board, "%s data while RE = %d", ram_names[reg->addressed],
				   reg->extended);
	return true;
}

static void write_data(struct sim_st7920_core *core, uint8_t byte)
{
	struct sim_st7920_registers *reg = &core->reg;
	uint8_t *word = addressed_word(core);

	if (!check_data_access(core))
		return;
	if (reg->at_low_byte) {
		word[0] = reg->high_byte;
		word[1] = byte;
	} else {
		reg->high_byte = byte;
		reg->due = SIM_DUE_LOW_BYTE;
		/* Only DDRAM is known to show a lone high byte. */
		if (reg->addressed == SIM_DDRAM)
			word[0] = byte;
	}
	reg->read_primed = false;
	step_byte(reg);
}

void sim_st7920_write(struct sim_st7920_core *core, bool data, uint8_t byte)
{
	struct sim_board *board = core->board;
	int busy_ns = SIM_ST7920_BUSY_NS;

	board->counts.writes++;
	board->counts.commands += !data;
	if (data)
		write_data(core, byte);
	else
		busy_ns = sim_st7920_execute(core, byte);
	core->ready_ns = sim_busy_until(board, busy_ns);
}

static uint8_t status(struct sim_st7920_core *core)
{
	uint8_t flag = sim_st7920_is_busy(core) ? BUSY_FLAG : 0;

	/* What AC reads as in GDRAM is unknown, so nothing may depend on it. */
	if (core->reg.addressed == SIM_GDRAM)
		return flag | sim_noise(core->board, BUSY_FLAG);
	return flag | core->reg.counter;
}

uint8_t sim_st7920_begin_read(struct sim_st7920_core *core, bool data)
{
	if (!data)
		return status(core);
	if (!core->reg.read_primed || core->reg.addressed == SIM_NO_RAM)
		return sim_noise(core->board, 256);
	return addressed_word(core)[core->reg.at_low_byte];
}

void sim_st7920_end_read(struct sim_st7920_core *core, bool data)
{
	core->board->counts.reads++;
	if (!data)
		return;
	core->ready_ns = sim_busy_until(core->board, SIM_ST7920_BUSY_NS);
	if (!check_data_access(core))
		return;
	if (core->reg.read_primed)
		step_byte(&core->reg);
	core->reg.read_primed = true;
}
