#include "tests/bus/board/board.h"

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "backends/clock.h"
#include "backends/gpio/find.h"

#define JOURNAL_MAX_EVENTS (8 << 20) /* The file is sparse. */
#define STATUS_BUSY 0x80

enum event_kind { EVENT_DRIVE, EVENT_SAMPLE, EVENT_SHIFT };

struct event {
	int64_t time_ns;
	uint32_t driven, levels; /* Of signals. */
	uint32_t hz;
	uint8_t kind, byte;
};

struct journal {
	struct sim_config config;
	int64_t powered_ns;
	uint32_t wired, inverted;
	int offsets[SIGNAL_COUNT];
	atomic_int knobs[BOARD_KNOB_COUNT];
	uint32_t driven, levels; /* A line that is released keeps them, as on a Raspberry Pi. */
	bool contended;
	atomic_uint calls, resets, length;
	int64_t first_call_ns;
	unsigned int looked; /* The length at the last look. */
	struct event events[JOURNAL_MAX_EVENTS];
};

struct board {
	struct journal *journal;
	struct sim *sim;
	unsigned int replayed;
	uint8_t sampled;
};

static void check(bool condition, const char *what)
{
	if (!condition) {
		warn("board: %s", what);
		abort();
	}
}

static struct journal *map_journal(const char *folder)
{
	struct journal *journal;
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), "%s/journal", folder);
	fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
	check(fd >= 0 && ftruncate(fd, sizeof(*journal)) == 0, path);
	journal = mmap(NULL, sizeof(*journal), PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	check(journal != MAP_FAILED, path);
	close(fd);
	return journal;
}

void board_add_device(const char *folder, const char *name, const char *text)
{
	char path[PATH_MAX];
	FILE *file;

	snprintf(path, sizeof(path), "%s/dev/%s", folder, name);
	file = fopen(path, "we");
	check(file && fputs(text, file) >= 0 && fclose(file) == 0, path);
}

void board_create(const char *folder, const struct module *module, const struct wiring *wiring)
{
	struct journal *journal = map_journal(folder);
	char text[PATH_MAX];

	journal->config = (struct sim_config){
		.controller = module->controller->id,
		.bus = wiring->bus,
		.width = module->width,
		.height = module->height,
		/* Where FS is wired it is the driver's to get right. */
		.cell_width = wiring->wired & SIGNAL_BIT(SIGNAL_FS) ? 8 : module->cell_width,
		.ram_kib = module->ram_kib,
		.has_shifter = wiring->wired & SIGNAL_BIT(SIGNAL_DIR),
		.seed = 7,
	};
	journal->powered_ns = real_clock_now_ns();
	journal->wired = wiring->wired;
	journal->inverted = wiring->inverted;
	for (int signal = 0; signal < SIGNAL_COUNT; signal++)
		journal->offsets[signal] = gpio_parse_offset(wiring->lines[signal]);
	munmap(journal, sizeof(*journal));

	snprintf(text, sizeof(text), "%s/dev", folder);
	check(mkdir(text, 0700) == 0, text);
	snprintf(text, sizeof(text), "%d:0\n", BOARD_DEVICE_MAJOR);
	board_add_device(folder, "number", text);
}

struct board *board_open(const char *folder)
{
	struct board *board = calloc(1, sizeof(*board));

	check(board, "calloc");
	board->journal = map_journal(folder);
	board->sim = sim_new(&board->journal->config, board->journal->powered_ns);
	check(board->sim, "sim_new");
	return board;
}

void board_close(struct board *board)
{
	munmap(board->journal, sizeof(*board->journal));
	sim_free(board->sim);
	free(board);
}

atomic_int *board_knob(struct board *board, enum board_knob knob)
{
	return &board->journal->knobs[knob];
}

static void record(struct journal *journal, struct event event)
{
	check(journal->length < JOURNAL_MAX_EVENTS, "the journal is full");
	journal->events[journal->length] = event;
	journal->length++;
}

static void replay(struct board *board, unsigned int length)
{
	for (; board->replayed < length; board->replayed++) {
		const struct event *event = &board->journal->events[board->replayed];

		if (event->kind == EVENT_DRIVE)
			sim_drive(board->sim, event->driven, event->levels, event->time_ns);
		else if (event->kind == EVENT_SAMPLE)
			board->sampled = sim_sample(board->sim, event->time_ns);
		else
			sim_shift(board->sim, &event->byte, 1, event->hz, event->time_ns);
	}
}

void board_look(struct board *board, struct board_state *state)
{
	struct journal *journal = board->journal;

	replay(board, journal->looked);
	sim_take_counts(board->sim, &state->counts);
	journal->looked = journal->length;
	replay(board, journal->looked);
	sim_take_counts(board->sim, &state->counts);
	sim_look(board->sim, false, &state->glass);
	state->first_call_ns = journal->first_call_ns;
	state->calls = atomic_exchange(&journal->calls, 0);
	state->resets = atomic_exchange(&journal->resets, 0);
	state->contended = journal->contended;
	state->driven = journal->driven;
	state->levels = journal->levels;
}

int board_begin_call(struct board *board)
{
	atomic_int *knobs = board->journal->knobs;

	if (board->journal->calls++ == 0)
		board->journal->first_call_ns = real_clock_now_ns();
	while (knobs[BOARD_HANG]) {
		atomic_compare_exchange_strong(&knobs[BOARD_HANG], &(int){ 1 }, 2);
		usleep(1000);
	}
	if (knobs[BOARD_CALL_US])
		usleep(knobs[BOARD_CALL_US]);
	if (knobs[BOARD_UNPLUGGED])
		return -ENODEV;
	if (knobs[BOARD_SPARE] > 0) {
		knobs[BOARD_SPARE]--;
	} else if (knobs[BOARD_KILL]) {
		knobs[BOARD_KILL] = 0;
		raise(SIGKILL);
	} else if (knobs[BOARD_FAIL] > 0) {
		knobs[BOARD_FAIL]--;
		return -EIO;
	}
	return 0;
}

static uint32_t to_signals(const struct journal *journal, uint64_t lines)
{
	uint32_t signals = 0;

	for (int signal = 0; signal < SIGNAL_COUNT; signal++)
		if (journal->wired & SIGNAL_BIT(signal) && lines >> journal->offsets[signal] & 1)
			signals |= SIGNAL_BIT(signal);
	return signals;
}

/* The emulator may be excused other faults during recovery, so this one is kept apart. */
static bool is_contended(uint32_t driven, uint32_t levels)
{
	uint32_t high = driven & levels, low = driven & ~levels;
	bool host_drives = driven & SIGNALS_DATA;
	bool module_drives = (high & SIGNAL_BIT(SIGNAL_RW) && high & SIGNAL_BIT(SIGNAL_E)) ||
			     (low & SIGNAL_BIT(SIGNAL_RD) && !(high & SIGNAL_BIT(SIGNAL_CE)));

	if (low & SIGNAL_BIT(SIGNAL_DIR))
		return host_drives;
	return module_drives && (host_drives || high & SIGNAL_BIT(SIGNAL_DIR));
}

void board_drive(struct board *board, uint64_t mask, uint64_t outputs, uint64_t values)
{
	struct journal *journal = board->journal;
	uint32_t touched = to_signals(journal, mask);
	uint32_t driven = to_signals(journal, mask & outputs);
	uint32_t levels = to_signals(journal, values) ^ journal->inverted;

	journal->resets += (driven & journal->levels & ~levels & PIN(RESET)) != 0;
	journal->driven = (journal->driven & ~touched) | driven;
	journal->levels = (journal->levels & ~touched) | (levels & driven);
	journal->contended |= is_contended(journal->driven, journal->levels);
	record(journal, (struct event){ .time_ns = real_clock_now_ns(),
					.kind = EVENT_DRIVE,
					.driven = journal->driven,
					.levels = journal->levels });
}

uint64_t board_sample(struct board *board)
{
	struct journal *journal = board->journal;
	uint64_t lines = 0;
	uint32_t levels;

	if (atomic_exchange(&journal->knobs[BOARD_KILL_READ], 0))
		raise(SIGKILL);
	record(journal, (struct event){ .time_ns = real_clock_now_ns(), .kind = EVENT_SAMPLE });
	replay(board, journal->length);
	levels = (journal->knobs[BOARD_BUSY] ? STATUS_BUSY : board->sampled) ^ journal->inverted;
	for (int signal = SIGNAL_D0; signal <= SIGNAL_D7; signal++)
		if (journal->wired & levels & SIGNAL_BIT(signal))
			lines |= UINT64_C(1) << journal->offsets[signal];
	return lines;
}

int64_t board_shift(struct board *board, uint8_t byte, uint32_t hz, int64_t start_ns)
{
	record(board->journal,
	       (struct event){ .time_ns = start_ns, .kind = EVENT_SHIFT, .hz = hz, .byte = byte });
	return start_ns + 8 * NS_PER_S / hz;
}
