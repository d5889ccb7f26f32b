#include "backends/t6963c/recovery.h"

#include <sys/param.h>

#define OFFSET_UNIT 0x800
#define HEAL_STEPS_PER_FRAME 4
#define HEAL_MIN_BYTES 64

/* Which status bits to trust depends on whether the chip is in auto mode, so none is polled. */
static void leave_auto_mode(struct t6963c_chip *chip, const struct module *module,
			    struct plan *plan)
{
	for (int i = 0; i < 2; i++)
		plan_add(plan, (struct bus_op){ BUS_COMMAND, T6963C_AUTO_END, 0,
						MAX(module->waits.command_us, plan->command_us) });
	chip->pointer = T6963C_POINTER_UNKNOWN;
}

static void set_registers(const struct t6963c_chip *chip, struct plan *plan)
{
	t6963c_command_with(plan, T6963C_TEXT_HOME, t6963c_home(chip, &chip->text));
	t6963c_command_with(plan, T6963C_TEXT_AREA, chip->stride);
	t6963c_command_with(plan, T6963C_GRAPHIC_HOME, t6963c_home(chip, &chip->graphics));
	t6963c_command_with(plan, T6963C_GRAPHIC_AREA, chip->stride);
	t6963c_command_with(plan, T6963C_SET_OFFSET, t6963c_glyph_address(chip, 0) / OFFSET_UNIT);
	t6963c_command_with(plan, T6963C_SET_CURSOR, chip->cursor);
	t6963c_command(plan, chip->mode);
	t6963c_command(plan, chip->cursor_height);
}

void t6963c_plan_start(struct t6963c_chip *chip, const struct module *module, struct plan *plan)
{
	leave_auto_mode(chip, module, plan);
	t6963c_command(plan, chip->display);
	set_registers(chip, plan);
	t6963c_stream(chip, plan, chip->graphics.start, chip->ram_size);
}

bool t6963c_plan_heal(struct t6963c_chip *chip, const struct module *module, int step,
		      struct plan *plan)
{
	int size = MAX(chip->stride * module->height / HEAL_STEPS_PER_FRAME, HEAL_MIN_BYTES);
	int start = chip->graphics.start + (step - 1) * size;

	if (step == 0) {
		leave_auto_mode(chip, module, plan);
		set_registers(chip, plan);
		return true;
	}
	t6963c_stream(chip, plan, start, MIN(start + size, chip->ram_size));
	if (start + size < chip->ram_size)
		return true;
	/* Last, so that a module that has lost power stays dark until its RAM is right. */
	t6963c_command(plan, chip->display);
	return false;
}
