#include "backends/st7920/recovery.h"

#include <sys/param.h>

#define RECOVERY_US 100
#define CLEAR_US 10000
#define RESYNC_STROBES 10
/* To finish a half byte, leave 4-bit mode, which takes two, and leave the extended set. */
#define HEAL_FUNCTION_SETS 4
#define HEAL_BAND_ROWS 8

/* Until the chip is known to be in step, its status means nothing. */
static void add_blind(struct plan *plan, enum bus_op_kind kind, uint8_t byte, uint16_t wait_us)
{
	plan_add(plan, (struct bus_op){ kind, byte, 0, MAX(wait_us, plan->command_us) });
}

static void instruct(struct plan *plan, uint8_t instruction)
{
	add_blind(plan, BUS_COMMAND, instruction, RECOVERY_US);
}

/* A function set changes one of its bits at a time, so it may take several. */
static void set_function(const struct st7920_chip *chip, struct plan *plan, uint8_t bits, int times)
{
	while (times--)
		instruct(plan, st7920_function(chip, bits));
}

void st7920_plan_nibbles(struct plan *plan, enum st7920_entry entry, bool extra_strobe)
{
	/* The strobes come to an even number, which leaves such a chip's phase as it was. */
	int lone = entry == ST7920_LONE_NIBBLE;

	for (int i = 0; i < RESYNC_STROBES + lone + extra_strobe; i++)
		add_blind(plan, BUS_NIBBLE, (ST7920_FUNCTION | ST7920_FUNCTION_8BIT) >> 4,
			  RECOVERY_US);
	if (lone)
		add_blind(plan, BUS_NIBBLE, ST7920_FUNCTION >> 4, RECOVERY_US);
	else if (entry == ST7920_TIGHT_PAIR)
		add_blind(plan, BUS_TIGHT_COMMAND, ST7920_FUNCTION, RECOVERY_US);
	else
		instruct(plan, ST7920_FUNCTION);
}

/* Paired the wrong way, these nibbles make only function sets, which is harmless. */
void st7920_plan_probe(const struct st7920_chip *chip, struct plan *plan)
{
	set_function(chip, plan, ST7920_FUNCTION_GRAPHICS, 2);
	instruct(plan, ST7920_DDRAM_ADDRESS | ST7920_PROBE_ADDRESS);
}

static void restart_serial_frame(const struct wiring *wiring, struct plan *plan)
{
	if (wiring->bus == BUS_SERIAL || wiring->bus == BUS_SPI)
		add_blind(plan, BUS_RESELECT, 0, RECOVERY_US);
}

static int rows_in_use(const struct st7920_planner *planner)
{
	return planner->config->hardware_scroll ? ST7920_RAM_ROWS : ST7920_WINDOW_ROWS;
}

void st7920_plan_start(struct st7920_planner *planner, struct plan *plan)
{
	struct st7920_chip *chip = &planner->chip;

	restart_serial_frame(&planner->config->wiring, plan);
	set_function(chip, plan, 0, RESYNC_STROBES);
	/* Off until RAM is clean, so that not even a successor's first strobes can show it. */
	instruct(plan, ST7920_DISPLAY_OFF);

	set_function(chip, plan, ST7920_FUNCTION_EXTENDED, 2);
	instruct(plan, ST7920_WAKE);
	instruct(plan, ST7920_SELECT_SCROLL);
	set_function(chip, plan, ST7920_FUNCTION_EXTENDED, 1); /* See scroll_or_address(). */
	instruct(plan, ST7920_SCROLL);
	instruct(plan, ST7920_SELECT_CGRAM);

	set_function(chip, plan, 0, 2);
	add_blind(plan, BUS_COMMAND, ST7920_CLEAR, CLEAR_US);
	instruct(plan, ST7920_COUNT_UP);
	instruct(plan, ST7920_HOME);

	set_function(chip, plan, ST7920_FUNCTION_EXTENDED, 1);
	for (int row = 0; row < rows_in_use(planner); row++)
		st7920_rewrite_row(chip, plan, ST7920_GDRAM, row);

	/* Graphics come on last and alone: anything else is said to leave DC on the glass. */
	set_function(chip, plan, 0, 1);
	instruct(plan, ST7920_DISPLAY_ON);
	set_function(chip, plan, ST7920_FUNCTION_EXTENDED, 1);
	set_function(chip, plan, ST7920_FUNCTION_EXTENDED | ST7920_FUNCTION_GRAPHICS, 1);
}

static void heal_registers(struct st7920_planner *planner, struct plan *plan)
{
	struct st7920_chip *chip = &planner->chip;

	restart_serial_frame(&planner->config->wiring, plan);
	set_function(chip, plan, ST7920_FUNCTION_GRAPHICS, HEAL_FUNCTION_SETS);
	instruct(plan, chip->on ? ST7920_DISPLAY_ON : ST7920_DISPLAY_OFF);
	instruct(plan, ST7920_COUNT_UP);
	instruct(plan, ST7920_HOME);
	set_function(chip, plan, ST7920_FUNCTION_EXTENDED | ST7920_FUNCTION_GRAPHICS, 2);
	instruct(plan, ST7920_WAKE);
	instruct(plan, ST7920_SELECT_SCROLL);
	chip->extended = chip->scroll_selected = true;
	st7920_scroll(chip, plan, chip->scroll);
}

static void heal_glyph(struct st7920_planner *planner, int slot, struct plan *plan)
{
	/* Reaching CGRAM might drop the scroll offset, but then no glyph is on show. */
	if (planner->chip.scroll != 0)
		glyph_cache_forget(&planner->glyphs);
	else if (planner->glyphs.slots[slot].last_frame)
		st7920_load_glyph(&planner->chip, plan, slot, &planner->glyphs.slots[slot].glyph);
}

bool st7920_plan_heal(struct st7920_planner *planner, int step, struct plan *plan)
{
	struct st7920_chip *chip = &planner->chip;
	int bands = rows_in_use(planner) / HEAL_BAND_ROWS;
	int band = step - 1, slot = band - bands;
	bool more = slot < ST7920_GLYPHS;

	if (step == 0)
		heal_registers(planner, plan);
	else if (band < bands)
		for (int row = 0; row < HEAL_BAND_ROWS; row++)
			st7920_rewrite_row(chip, plan, ST7920_GDRAM, band * HEAL_BAND_ROWS + row);
	else if (more)
		heal_glyph(planner, slot, plan);
	else
		for (int line = 0; line < rows_in_use(planner) / ST7920_LINE_ROWS; line++)
			st7920_rewrite_row(chip, plan, ST7920_DDRAM, line);

	st7920_confirm_scroll(chip, plan);
	if (!more && !chip->on)
		st7920_standby(chip, plan);
	return more;
}
