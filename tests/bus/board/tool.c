/*
 * The board, for tests that are not written in C:
 *   boardctl FOLDER create MODULE CELL-WIDTH BUS PINS
 *   boardctl FOLDER set KNOB VALUE...
 *   boardctl FOLDER look
 */
#include <err.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/array.h"
#include "tests/bus/board/board.h"

static const char *const bus_names[] = {
	[BUS_PARALLEL8] = "parallel8",
	[BUS_PARALLEL4] = "parallel4",
	[BUS_SERIAL] = "serial",
	[BUS_SPI] = "spi",
};

static const char *const knob_names[] = {
	[BOARD_SPARE] = "spare",
	[BOARD_FAIL] = "fail",
	[BOARD_KILL] = "kill",
	[BOARD_KILL_READ] = "kill_read",
	[BOARD_UNPLUGGED] = "unplugged",
	[BOARD_BUSY] = "busy",
	[BOARD_HANG] = "hang",
	[BOARD_CALL_US] = "call_us",
	[BOARD_OLD_KERNEL] = "old_kernel",
};

static int index_of(const char *name, const char *const *names, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (strcmp(names[i], name) == 0)
			return (int)i;
	errx(EXIT_FAILURE, "unknown name %s", name);
}

static void create(const char *folder, char **words)
{
	const struct module_model *model = module_model_find(words[0]);
	struct wiring wiring = { .bus = index_of(words[2], bus_names, ARRAY_SIZE(bus_names)) };
	struct reason reason = { "unknown module" };
	struct module module;

	if (!model || module_init(&module, model, atoi(words[1]), &reason) < 0 ||
	    wiring_parse_pins(&wiring, words[3], &reason) < 0)
		errx(EXIT_FAILURE, "%s", reason.text);
	board_create(folder, &module, &wiring);
}

static void print_pins(const struct board_state *state)
{
	printf("pins");
	for (int signal = 0; signal < SIGNAL_COUNT; signal++)
		if (state->driven & SIGNAL_BIT(signal))
			printf(" %s=%d", wiring_pin_name(signal), state->levels >> signal & 1);
	printf("\n");
}

/* One fact a line: its name, a space and its value. */
static void look(struct board *board)
{
	uint8_t packed[BITMAP_MAX_BYTES];
	struct board_state state;
	size_t size;

	board_look(board, &state);
	printf("calls %" PRIu64 "\nwrites %" PRIu64 "\nreads %" PRIu64 "\n", state.calls,
	       state.counts.writes, state.counts.reads);
	printf("faults %" PRIu64 "\nsequence_faults %" PRIu64 "\nfirst_fault %s\n",
	       state.counts.faults, state.counts.sequence_faults, state.counts.first_fault);
	printf("contended %d\n", state.contended);
	printf("resets %" PRIu64 "\n", state.resets);
	printf("first_call_ns %" PRId64 "\n", state.first_call_ns);
	print_pins(&state);

	printf("dots ");
	size = bitmap_pack(&state.glass.dots, packed);
	for (size_t i = 0; i < size; i++)
		printf("%02x", packed[i]);
	printf("\ntext ");
	for (int row = 0; row < FRAME_MAX_ROWS; row++)
		for (int col = 0; col < FRAME_MAX_COLS; col++)
			if (state.glass.rom[row][col] > ' ' && state.glass.rom[row][col] <= '~')
				putchar((int)state.glass.rom[row][col]);
	printf("\n");
}

int main(int argc, char **argv)
{
	struct board *board;

	if (argc == 7 && strcmp(argv[2], "create") == 0) {
		create(argv[1], argv + 3);
		return EXIT_SUCCESS;
	}
	if (argc < 3 || (strcmp(argv[2], "look") != 0 && strcmp(argv[2], "set") != 0))
		errx(EXIT_FAILURE, "usage: boardctl FOLDER create|set|look ...");

	board = board_open(argv[1]);
	if (strcmp(argv[2], "look") == 0)
		look(board);
	for (int i = 3; i + 1 < argc; i += 2)
		*board_knob(board, index_of(argv[i], knob_names, ARRAY_SIZE(knob_names))) =
			atoi(argv[i + 1]);
	board_close(board);
	return EXIT_SUCCESS;
}
