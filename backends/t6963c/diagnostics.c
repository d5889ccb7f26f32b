/* There are several ways to reach RAM, so that one is left whichever data line is at fault. */
#include "backends/t6963c/diagnostics.h"

#include "backends/t6963c/chip.h"

#define KIB 1024
#define MOST_RAM_KIB 64
#define STATUS_RUNNING 0x20
#define STATUS_BLINK 0x80
#define AUTO_END_MASK 0xfe
#define MARK 0x5a
#define EXCHANGE_MAX_OPS 6

/* clang-format off */
#define COMMAND(command) { STEP_COMMAND, T6963C_##command, 0xff, 0 }
#define READY(bits) { STEP_STATUS, bits, bits, 0 }
#define LEAVE_AUTO { STEP_COMMAND, T6963C_AUTO_END, AUTO_END_MASK, 1 }, READY(T6963C_READY)
#define REWIND { STEP_DATA, 0, 0xf8, 1 }, COMMAND(SET_POINTER)
/* For faults that let no B2 through, and so no B0 either. Any address will do. */
#define TRY_TO_REWIND \
	{ STEP_COMMAND, T6963C_AUTO_END, 0, 1 }, { STEP_PROVIDED, T6963C_READY, T6963C_READY, 0 }, \
	{ STEP_DATA, 0, 0, 1 }, { STEP_COMMAND, T6963C_SET_POINTER, 0, 0 }
#define PUT(byte) { STEP_DATA, byte, 0, 0 }
#define GET(byte) { STEP_FETCH, byte, 0xff, 0 }
#define PUT_BOTH(first, second) PUT(first), PUT(second)
#define GET_BOTH(first, second) GET(first), GET(second)
#define IN_PLACE(byte) PUT(byte), COMMAND(WRITE_AND_STAY), COMMAND(READ_AND_STAY), GET(byte)
#define BOTH_IN_PLACE(first, second) IN_PLACE(first), IN_PLACE(second)
#define BY_STEPS(byte) \
	PUT(0), COMMAND(WRITE_AND_ADVANCE), PUT(byte), COMMAND(WRITE_AND_ADVANCE), \
	COMMAND(READ_AND_RETREAT), { STEP_FETCH, 0, 0, 0 }, COMMAND(READ_AND_RETREAT), GET(byte)
#define BOTH_BY_STEPS(first, second) BY_STEPS(first), BY_STEPS(second)

static const struct step enter_auto_write[] = {
	LEAVE_AUTO, COMMAND(AUTO_WRITE), READY(T6963C_READY_AUTO_WRITE), LEAVE_AUTO,
	{ 0 },
};

static const struct step enter_auto_read[] = {
	LEAVE_AUTO, COMMAND(AUTO_READ), READY(T6963C_READY_AUTO_READ), LEAVE_AUTO,
	{ 0 },
};

static const struct step echo_in_place[] = { TRY_TO_REWIND, EACH_ECHO(BOTH_IN_PLACE), { 0 } };
static const struct step echo_by_steps[] = { TRY_TO_REWIND, EACH_ECHO(BOTH_BY_STEPS), { 0 } };

static const struct step echo_stream[] = {
	LEAVE_AUTO, REWIND, COMMAND(AUTO_WRITE), EACH_ECHO(PUT_BOTH),
	LEAVE_AUTO, REWIND, COMMAND(AUTO_READ), EACH_ECHO(GET_BOTH), LEAVE_AUTO,
	{ 0 },
};
/* clang-format on */

static const struct step *const experiments[] = {
	enter_auto_write, enter_auto_read, echo_in_place, echo_by_steps, echo_stream, NULL,
};

/* Writes the byte, unless it is negative. Returns what is there then, or a negative errno. */
static int exchange(const struct wiring *wiring, struct bus *bus, int address, int byte)
{
	struct bus_op ops[EXCHANGE_MAX_OPS];
	struct plan plan = plan_start(wiring, ops);
	uint8_t held = 0;
	int err;

	t6963c_command_with(&plan, T6963C_SET_POINTER, address);
	if (byte >= 0) {
		plan_data(&plan, T6963C_READY, byte);
		t6963c_command(&plan, T6963C_WRITE_AND_STAY);
	}
	t6963c_command(&plan, T6963C_READ_AND_STAY);
	err = bus_write(bus, ops, plan.count);
	if (err == 0)
		err = bus_read_data(bus, T6963C_READY, &held, 1);
	return err < 0 ? err : held;
}

/* Past the end of RAM, a byte is lost or lands at the start. */
static int measure_ram(const struct display_config *config, struct bus *bus)
{
	const struct wiring *wiring = &config->wiring;
	int kib;

	for (kib = 1; kib < MOST_RAM_KIB; kib *= 2) {
		/* The start is written in between, as a board's empty bus may keep the last byte.
		 */
		int err = exchange(wiring, bus, kib * KIB, MARK);

		if (err >= 0)
			err = exchange(wiring, bus, 0, (uint8_t)~MARK);
		if (err >= 0)
			err = exchange(wiring, bus, kib * KIB, -1);
		if (err != MARK)
			return err < 0 ? err : kib;
	}
	return kib;
}

const struct diagnostics t6963c_diagnostics = {
	.experiments = experiments,
	.idle_statuses = { STATUS_RUNNING | T6963C_READY, STATUS_RUNNING | T6963C_READY_AUTO_READ,
			   STATUS_RUNNING | T6963C_READY_AUTO_WRITE },
	.idle_mask =
		STATUS_RUNNING | T6963C_READY | T6963C_READY_AUTO_READ | T6963C_READY_AUTO_WRITE,
	.blinking = STATUS_BLINK,
	.ready = T6963C_READY,
	.timed_command = T6963C_SET_POINTER,
	.measure_ram = measure_ram,
};
