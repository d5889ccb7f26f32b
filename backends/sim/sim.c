/* The module around a controller: tied pins, the level shifter, reset, RV and the backlight. */
#include "backends/sim/sim.h"

#include <stdlib.h>
#include <string.h>

#include "backends/clock.h"
#include "backends/sim/chip.h"

#define UPPER_DATA UINT32_C(0xf0)
#define RESTING_HIGH                                                                               \
	(SIGNALS_DATA | SIGNAL_BIT(SIGNAL_RS) | SIGNAL_BIT(SIGNAL_CS) | SIGNAL_BIT(SIGNAL_WR) |    \
	 SIGNAL_BIT(SIGNAL_RD) | SIGNAL_BIT(SIGNAL_RESET) | SIGNAL_BIT(SIGNAL_BACKLIGHT) |         \
	 SIGNAL_BIT(SIGNAL_DIR))

struct sim {
	struct sim_board board;
	const struct sim_chip *chip;
	void *state;
	uint32_t data_lines; /* Those that are connected. */
	uint32_t resting;
	uint32_t driven, host_levels, ever_driven;
	uint32_t levels; /* At the module. */
	bool data_arrives;
	bool contended;
	int64_t reset_fell_ns;
};

static uint32_t connected_data_lines(enum bus_kind bus)
{
	if (bus == BUS_PARALLEL8)
		return SIGNALS_DATA;
	return bus == BUS_PARALLEL4 ? UPPER_DATA : 0;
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
	sim->levels = sim->resting;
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

/* A host that has /CE but has never had /WR strobes with /CE, so its /WR is tied low. */
static uint32_t resting_levels(const struct sim *sim)
{
	if (sim_high(sim->driven, SIGNAL_CE) && !sim_high(sim->ever_driven, SIGNAL_WR))
		return sim->resting & ~SIGNAL_BIT(SIGNAL_WR);
	return sim->resting;
}

static bool shifter_faces(const struct sim *sim, bool module)
{
	return sim->board.config.has_shifter && sim_high(sim->levels, SIGNAL_DIR) == module;
}

static const char *find_contention(const struct sim *sim)
{
	bool host_drives = sim->driven & sim->data_lines;

	if (shifter_faces(sim, false))
		return host_drives ? "the host and the level shifter" : NULL;
	if (shifter_faces(sim, true))
		return sim->chip->drives_data(sim->state) ? "the level shifter and the module"
							  : NULL;
	return host_drives && sim->chip->drives_data(sim->state) ? "the host and the module" : NULL;
}

static void watch_contention(struct sim *sim)
{
	const char *rivals = find_contention(sim);

	if (rivals && !sim->contended)
		sim_fault(&sim->board, "%s both drive the data lines", rivals);
	sim->contended = rivals;
}

static void watch_reset(struct sim *sim, const struct sim_edge *edge)
{
	if (sim_fell(edge, SIGNAL_RESET))
		sim->reset_fell_ns = sim->board.now_ns;
	else if (sim_rose(edge, SIGNAL_RESET) &&
		 sim_require_gap(&sim->board, sim->reset_fell_ns, sim->chip->reset_min_ns,
				 "reset pulse"))
		sim->chip->reset(sim->state);
}

void sim_drive(struct sim *sim, uint32_t driven, uint32_t levels, int64_t now_ns)
{
	struct sim_edge edge = { .before = sim->levels, .data_was_driven = sim->data_arrives };
	uint32_t arriving = driven & (~SIGNALS_DATA | sim->data_lines);

	sim->board.now_ns = now_ns;
	sim->driven = driven;
	sim->host_levels = levels;
	sim->ever_driven |= driven;
	if (sim->board.config.has_shifter && sim_high(driven & ~levels, SIGNAL_DIR))
		arriving &= ~SIGNALS_DATA;
	sim->data_arrives = (arriving & SIGNALS_DATA) == sim->data_lines;
	sim->levels = (levels & arriving) | (resting_levels(sim) & ~arriving);

	edge.after = sim->levels;
	edge.moved = (edge.before ^ edge.after) & arriving;
	watch_reset(sim, &edge);
	sim->chip->edge(sim->state, &edge);
	watch_contention(sim);
}

uint8_t sim_sample(struct sim *sim, int64_t now_ns)
{
	struct sim_board *board = &sim->board;

	board->now_ns = now_ns;
	if (!shifter_faces(sim, true))
		return sim->chip->output(sim->state) & sim->data_lines;
	sim_fault(board, "data lines sampled while the level shifter faces the module");
	return sim_noise(board, 256) & sim->data_lines;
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
	glass->backlight = sim_high(sim->levels, SIGNAL_BACKLIGHT);
	if (!sim_high(sim->levels, SIGNAL_RESET))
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
