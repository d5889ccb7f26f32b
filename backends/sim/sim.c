/* The module around a controller: tied pins, the level shifter, wires, reset, RV and the backlight.
 */
#include "backends/sim/sim.h"

#include <stdlib.h>
#include <string.h>

#include "backends/clock.h"
#include "backends/sim/chip.h"

#define UPPER_DATA UINT32_C(0xf0)
#define CONTROL_LINES ((SIGNAL_BIT(SIGNAL_COUNT) - 1) & ~SIGNALS_DATA)
#define RESTING_HIGH                                                                               \
	(SIGNAL_BIT(SIGNAL_RS) | SIGNAL_BIT(SIGNAL_CS) | SIGNAL_BIT(SIGNAL_WR) |                   \
	 SIGNAL_BIT(SIGNAL_RD) | SIGNAL_BIT(SIGNAL_RESET) | SIGNAL_BIT(SIGNAL_BACKLIGHT) |         \
	 SIGNAL_BIT(SIGNAL_DIR))

struct sim {
	struct sim_board board;
	const struct sim_chip *chip;
	void *state;
	uint32_t data_lines; /* Those that are connected. */
	uint32_t resting;
	uint32_t driven, host_levels, ever_driven;
	struct sim_lines sent; /* Into the wires, by the host, the shifter and the ties. */
	uint32_t levels;       /* At the module. */
	bool data_arrives;
	bool contended, crossed;
	int64_t reset_fell_ns;
};

static uint32_t connected_data_lines(enum bus_kind bus)
{
	if (bus == BUS_PARALLEL8)
		return SIGNALS_DATA;
	return bus == BUS_PARALLEL4 ? UPPER_DATA : 0;
}

/* A host that has /CE but has never had /WR strobes with /CE, so its /WR is tied low. */
static uint32_t resting_levels(const struct sim *sim)
{
	if (sim_high(sim->driven, SIGNAL_CE) && !sim_high(sim->ever_driven, SIGNAL_WR))
		return sim->resting & ~SIGNAL_BIT(SIGNAL_WR);
	return sim->resting;
}

static const struct sim_wiring_fault *wiring_fault(const struct sim *sim)
{
	return &sim->board.config.wiring_fault;
}

static bool has_module(const struct sim *sim)
{
	return wiring_fault(sim)->kind != SIM_NO_MODULE;
}

/* The levels of these lines, of which some may float. */
static uint32_t read_inputs(struct sim *sim, struct sim_lines lines, uint32_t inputs)
{
	enum sim_floating floating = sim->board.config.floating;
	uint32_t open = inputs & ~lines.driven;

	if (!open || floating == SIM_FLOATS_LOW)
		open = 0;
	else if (floating == SIM_FLOATS_NOISE)
		open &= sim_noise(&sim->board, SIGNAL_BIT(SIGNAL_COUNT));
	return (lines.levels & inputs) | open;
}

static struct sim_lines pull_ups(const struct sim *sim)
{
	return (struct sim_lines){ sim->chip->pulled_up, sim->chip->pulled_up };
}

/* Sends the host's control lines, and these of its data lines, to the module. */
static void send_lines(struct sim *sim, uint32_t data_lines)
{
	uint32_t driven = sim->driven & (CONTROL_LINES | data_lines);
	struct sim_lines host = { driven, sim->host_levels & driven };
	struct sim_lines ties = { CONTROL_LINES, resting_levels(sim) };
	struct sim_lines arrived;

	sim->sent = sim_lines_over(host, ties);
	arrived = sim->sent;
	if (wiring_fault(sim)->kind != SIM_WIRING_SOUND)
		arrived = sim_wires_carry(wiring_fault(sim), arrived);
	sim->data_arrives = (arrived.driven & sim->data_lines) == sim->data_lines;
	sim->levels = read_inputs(sim, sim_lines_over(arrived, pull_ups(sim)),
				  CONTROL_LINES | SIGNALS_DATA);
}

struct sim *sim_new(const struct sim_config *config, int64_t now_ns)
{
	struct sim *sim = calloc(1, sizeof(*sim));

	if (!sim)
		return NULL;
	sim->board.config = *config;
	sim->chip = controller_at(config->controller)->emulator;
	sim->state = malloc(sim->chip->size);
	sim->board.rom = sim_rom_new(config);
	if (!sim->state || !sim->board.rom) {
		sim_free(sim);
		return NULL;
	}
	sim->data_lines = connected_data_lines(config->bus);
	sim->resting = RESTING_HIGH | (config->cell_width == 6 ? SIGNAL_BIT(SIGNAL_FS) : 0);
	sim->board.noise = config->seed;
	send_lines(sim, 0);
	sim_power_cycle(sim, config->seed, now_ns);
	return sim;
}

void sim_free(struct sim *sim)
{
	if (!sim)
		return;
	sim_rom_free(sim->board.rom);
	free(sim->state);
	free(sim);
}

static bool shifter_faces(const struct sim *sim, bool module)
{
	return sim->board.config.has_shifter && sim_high(sim->levels, SIGNAL_DIR) == module;
}

/* Whether the module drives a data line that is connected to any of these. */
static bool meets_module(const struct sim *sim, uint32_t lines)
{
	return sim_wires_reach(wiring_fault(sim), lines) & SIGNALS_DATA;
}

static const char *find_contention(const struct sim *sim, bool module_drives)
{
	uint32_t host_data = sim->driven & sim->data_lines;

	if (shifter_faces(sim, false))
		return host_data ? "the host and the level shifter" : NULL;
	if (!module_drives)
		return NULL;
	if (shifter_faces(sim, true))
		return "the level shifter and the module";
	return meets_module(sim, host_data) ? "the host and the module" : NULL;
}

static void watch_contention(struct sim *sim)
{
	struct sim_board *board = &sim->board;
	bool module_drives = has_module(sim) && sim->chip->drives_data(sim->state);
	const char *rivals = find_contention(sim, module_drives);
	bool crossed = module_drives && meets_module(sim, sim->driven & CONTROL_LINES);

	if (rivals && !sim->contended) {
		board->counts.contentions++;
		sim_fault(board, "%s both drive the data lines", rivals);
	}
	if (crossed && !sim->crossed) {
		board->counts.crossed_contentions++;
		sim_fault(board, "the module drives its data into one of the host's control lines");
	}
	sim->contended = rivals;
	sim->crossed = crossed;
}

static void watch_reset(struct sim *sim, const struct sim_edge *edge)
{
	if (sim_fell(edge, SIGNAL_RESET))
		sim->reset_fell_ns = sim->board.now_ns;
	else if (sim_rose(edge, SIGNAL_RESET) &&
		 sim_require_gap(&sim->board, sim->reset_fell_ns,
				 sim->chip->reset_min_ns(sim->state), "reset pulse"))
		sim->chip->reset(sim->state);
}

void sim_drive(struct sim *sim, uint32_t driven, uint32_t levels, int64_t now_ns)
{
	struct sim_edge edge = { .before = sim->levels, .data_was_driven = sim->data_arrives };
	uint32_t moving;

	sim->board.now_ns = now_ns;
	sim->driven = driven;
	sim->host_levels = levels;
	sim->ever_driven |= driven;
	send_lines(sim, sim->data_lines);
	if (shifter_faces(sim, false))
		send_lines(sim, 0);

	moving = driven & sim->sent.driven;
	if (wiring_fault(sim)->kind != SIM_WIRING_SOUND)
		moving |= sim_wires_at_fault(wiring_fault(sim));
	edge.after = sim->levels;
	edge.moved = (edge.before ^ edge.after) & moving;
	if (has_module(sim)) {
		watch_reset(sim, &edge);
		sim->chip->edge(sim->state, &edge);
	}
	watch_contention(sim);
}

/* What comes back along the wires. A short also brings back what the host's side sends. */
static struct sim_lines receive_lines(struct sim *sim)
{
	const struct sim_wiring_fault *fault = wiring_fault(sim);
	struct sim_lines returned = { 0 };

	if (has_module(sim))
		returned = sim->chip->output(sim->state);
	if (fault->kind == SIM_LINES_SHORTED)
		returned = sim_lines_over(returned, sim->sent);
	return sim_lines_over(sim_wires_carry(fault, returned),
			      sim_wires_carry(fault, pull_ups(sim)));
}

uint8_t sim_sample(struct sim *sim, int64_t now_ns)
{
	struct sim_lines received = { 0 };

	sim->board.now_ns = now_ns;
	if (shifter_faces(sim, true))
		sim_fault(&sim->board,
			  "data lines sampled while the level shifter faces the module");
	else
		received = receive_lines(sim);
	return read_inputs(sim, received, sim->data_lines);
}

int64_t sim_shift(struct sim *sim, const uint8_t *bytes, size_t count, uint32_t hz, int64_t now_ns)
{
	const uint32_t sid = SIGNAL_BIT(SIGNAL_SID);
	const uint32_t sclk = SIGNAL_BIT(SIGNAL_SCLK);
	const uint32_t driven = sim->driven | sid | sclk;
	uint32_t levels = sim->host_levels & ~sclk;
	int64_t edge_ns = now_ns;

	for (size_t bit = 0; bit < count * 8; bit++) {
		int64_t end_ns = now_ns + (int64_t)(bit + 1) * NS_PER_S / hz;

		levels = bytes[bit / 8] & 0x80 >> bit % 8 ? levels | sid : levels & ~sid;
		sim_drive(sim, driven, levels, edge_ns);
		sim_drive(sim, driven, levels | sclk, edge_ns + (end_ns - edge_ns) / 2);
		edge_ns = end_ns;
	}
	sim_drive(sim, driven, levels, edge_ns);
	return edge_ns;
}

static void invert(struct bitmap *dots)
{
	for (int y = 0; y < dots->height; y++) {
		for (int i = 0; i < dots->width / 8; i++)
			dots->rows[y][i] ^= 0xff;
		if (dots->width % 8)
			dots->rows[y][dots->width / 8] ^= 0xff00 >> dots->width % 8;
	}
}

void sim_look(const struct sim *sim, bool blink_hidden, struct sim_glass *glass)
{
	const struct sim_config *config = &sim->board.config;

	bitmap_init(&glass->dots, config->width, config->height);
	memset(glass->rom, 0, sizeof(glass->rom));
	glass->backlight = has_module(sim) && sim_high(sim->levels, SIGNAL_BACKLIGHT);
	if (!has_module(sim) || !sim_high(sim->levels, SIGNAL_RESET))
		return;
	sim->chip->look(sim->state, blink_hidden, glass);
	if (config->controller == CONTROLLER_T6963C && sim_high(sim->levels, SIGNAL_RV))
		invert(&glass->dots);
}

void sim_take_counts(struct sim *sim, struct sim_counts *counts)
{
	*counts = sim->board.counts;
	sim->board.counts = (struct sim_counts){ 0 };
}

void sim_power_cycle(struct sim *sim, uint32_t seed, int64_t now_ns)
{
	sim->board.now_ns = now_ns;
	sim->board.noise = seed;
	memset(sim->state, 0, sim->chip->size);
	sim->chip->power_up(sim->state, &sim->board, sim->levels);
}

void sim_scramble(struct sim *sim, uint32_t seed)
{
	sim->board.noise = seed;
	sim->chip->scramble(sim->state);
}

void sim_drop_strobe(struct sim *sim, unsigned int nth)
{
	sim->board.strobes_until_drop = nth;
}
