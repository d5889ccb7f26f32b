#include "backends/sim/t6963c/access.h"

#include "backends/sim/t6963c/commands.h"

/* For 128 rows, with the slowest clock, which is that of 32 columns. */
#define DATA_BUSY_NS 4100
#define COMMAND_BUSY_NS 8200
#define STALL_BUSY_NS 130000 /* A command below 80 that meets the end of a scan line. */

enum status_bit {
	STATUS_READY = 0x03,
	STATUS_AUTO_READ = 0x04,
	STATUS_AUTO_WRITE = 0x08,
	STATUS_RUNNING = 0x20,
	STATUS_AIMED_OUTSIDE = 0x40,
	STATUS_BLINK_VISIBLE = 0x80,
};

static bool is_busy(const struct sim_t6963c_core *core)
{
	return core->board->now_ns < core->ready_ns;
}

/* Returns false, and reports it, if the last access is still being carried out. */
static bool begin_access(struct sim_t6963c_core *core, int busy_ns)
{
	struct sim_board *board = core->board;

	if (core->awaits_reset) {
		sim_fault(board, "access with no reset since power-on; it is lost");
		return false;
	}
	if (is_busy(core)) {
		sim_fault(board, "access while busy for another %lld ns; it is lost",
			  (long long)(core->ready_ns - board->now_ns));
		return false;
	}
	core->ready_ns = sim_busy_until(board, sim_t6963c_clocked_ns(core, busy_ns));
	return true;
}

static void write_data(struct sim_t6963c_core *core, uint8_t byte)
{
	if (core->auto_mode == SIM_AUTO_WRITE) {
		sim_t6963c_store(core, byte);
		core->pointer++;
	} else if (core->auto_mode == SIM_AUTO_READ) {
		sim_fault(core->board, "data %02X written in auto read mode", byte);
	} else {
		core->operands[0] = core->operands[1];
		core->operands[1] = byte;
		core->operand_count += core->operand_count < 2;
	}
}

void sim_t6963c_write(struct sim_t6963c_core *core, bool command, uint8_t byte)
{
	int command_ns = byte < 0x80 ? STALL_BUSY_NS : COMMAND_BUSY_NS;

	if (!begin_access(core, command ? command_ns : DATA_BUSY_NS))
		return;
	core->board->counts.writes++;
	core->board->counts.commands += command;
	if (command)
		sim_t6963c_execute(core, byte);
	else
		write_data(core, byte);
}

static uint8_t status_byte(const struct sim_t6963c_core *core)
{
	static const uint8_t ready[] = {
		[SIM_AUTO_OFF] = STATUS_READY,
		[SIM_AUTO_WRITE] = STATUS_AUTO_WRITE,
		[SIM_AUTO_READ] = STATUS_AUTO_READ,
	};

	return (is_busy(core) ? 0 : ready[core->auto_mode]) | STATUS_RUNNING |
	       (core->aimed_outside ? STATUS_AIMED_OUTSIDE : 0) |
	       (sim_t6963c_blink_hidden(core) ? 0 : STATUS_BLINK_VISIBLE);
}

uint8_t sim_t6963c_output(struct sim_t6963c_core *core, bool status)
{
	if (core->awaits_reset)
		return 0;
	if (status)
		return status_byte(core);
	if (!is_busy(core) && core->auto_mode == SIM_AUTO_READ)
		return sim_t6963c_byte_at(core, core->pointer);
	if (!is_busy(core) && core->has_result)
		return core->result;
	return sim_noise(core->board, 256);
}

void sim_t6963c_end_read(struct sim_t6963c_core *core, bool status)
{
	core->board->counts.reads++;
	if (status || !begin_access(core, DATA_BUSY_NS))
		return;
	if (core->auto_mode == SIM_AUTO_READ) {
		core->result = sim_t6963c_load(core);
		core->pointer++;
	} else if (!core->has_result) {
		sim_fault(core->board, "data read with nothing to fetch");
	}
	core->has_result = false;
}
