/* The emulated ST7920 behind its buses: the registers and the RAM. */
#pragma once

#include "backends/sim/board.h"

#define SIM_ST7920_LINE_WORDS 16
#define SIM_ST7920_RAM_ROWS 64
#define SIM_ST7920_BUSY_NS 83000 /* With the slowest oscillator that the datasheet allows. */

enum sim_st7920_ram { SIM_NO_RAM, SIM_DDRAM, SIM_CGRAM, SIM_GDRAM };

/* What the last byte began, and the next has to carry on. */
enum sim_st7920_due { SIM_DUE_NOTHING, SIM_DUE_X, SIM_DUE_DATA, SIM_DUE_LOW_BYTE };

/* All of these are 0 after a reset. */
struct sim_st7920_registers {
	bool four_bit;		    /* DL = 0 */
	bool extended, graphics;    /* RE, G */
	bool scrolling;		    /* SR */
	bool count_down, autoshift; /* I/D = 0, S */
	bool display, cursor, blink;
	bool standby, asleep;
	uint8_t reversed; /* A bit for each DDRAM line. */
	uint8_t scroll;	  /* Dot rows. */
	uint8_t shift;	  /* Words that the text has moved to the left. */

	enum sim_st7920_ram addressed;
	uint8_t counter; /* AC: a word of DDRAM or CGRAM, or X in GDRAM. */
	uint8_t y;
	enum sim_st7920_due due;
	bool at_low_byte;
	uint8_t high_byte;
	bool read_primed; /* The dummy read is done. */
};

struct sim_st7920_core {
	struct sim_board *board;
	struct sim_st7920_registers reg;
	bool serial;
	bool in_reset;
	int64_t awake_ns, ready_ns;
	/* Each word is its high byte, then its low byte. */
	uint8_t ddram[4 * SIM_ST7920_LINE_WORDS][2];
	uint8_t cgram[4 * 16][2];
	uint8_t gdram[SIM_ST7920_RAM_ROWS][SIM_ST7920_LINE_WORDS][2];
};

static inline bool sim_st7920_is_busy(const struct sim_st7920_core *core)
{
	return core->board->now_ns < core->ready_ns;
}

void sim_st7920_power_up(struct sim_st7920_core *core, struct sim_board *board);
void sim_st7920_scramble(struct sim_st7920_core *core);

/* Each of these two reports a fault if it returns false. */
bool sim_st7920_is_running(struct sim_st7920_core *core);
bool sim_st7920_is_ready(struct sim_st7920_core *core);
