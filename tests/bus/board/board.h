/*
 * A stand-in for a board with a module on its pins. Preloaded or linked into a program, it
 * answers libgpiod and spidev in the kernel's place, with no need of root.
 *
 * A board is a folder, named by $BOARD_FOLDER. Its dev/ stands for /dev, and a chip there is a
 * file of one line: "LABEL LINE-PREFIX LINE-COUNT WIRED [BUSY-OFFSET CONSUMER]", where WIRED is 1
 * for the chip that leads to the module, and 2 for a second one. Whatever happens on the pins goes
 * into a journal, from which any process can bring an emulator up to date; so the module outlives
 * its driver.
 */
#pragma once

#include <stdatomic.h>

#include "backends/sim/sim.h"
#include "backends/wiring.h"

#define BOARD_VARIABLE "BOARD_FOLDER"
#define BOARD_DEVICE_MAJOR 254
#define BOARD_SECOND_CHIP 32 /* In the board's wiring, the offset of that chip's line 0. */

/* Misfortunes to order. They concern the calls that set, sample or shift. */
enum board_knob {
	BOARD_SPARE,	  /* This many calls pass before the next two knobs apply. */
	BOARD_FAIL,	  /* This many calls fail: EIO, or ETIMEDOUT on spidev. */
	BOARD_KILL,	  /* The caller is killed. */
	BOARD_KILL_READ,  /* The caller is killed in the middle of a read. */
	BOARD_UNPLUGGED,  /* Calls fail as they do on a device that has gone. */
	BOARD_BUSY,	  /* Status reads as busy, on either controller. */
	BOARD_HANG,	  /* Calls block while this is set, and make it 2. */
	BOARD_CALL_US,	  /* Each call takes this long. */
	BOARD_OLD_KERNEL, /* The ioctls that came with Linux 5.5 and later are unknown. */
	BOARD_KNOB_COUNT,
};

struct board_state {
	struct sim_glass glass;
	struct sim_counts counts; /* Since the last look, as are the next two. */
	uint64_t calls, resets;
	int64_t first_call_ns; /* Of those calls, on the monotonic clock. */
	bool contended;	       /* Two outputs have met on the data lines, at any time. */
	uint32_t driven, levels;
};

struct board;

/*
 * Powers up a module on the wiring, whose lines must be offsets, in an empty folder. There are
 * no devices yet. Like everything here, it aborts if it cannot work.
 */
void board_create(const char *folder, const struct module *module, const struct wiring *wiring);
void board_add_device(const char *folder, const char *name, const char *text);

struct board *board_open(const char *folder);
void board_close(struct board *board);

atomic_int *board_knob(struct board *board, enum board_knob knob);
void board_look(struct board *board, struct board_state *state);

/* The kernel's side. Counts a call, and returns 0 or the negative errno that it must fail with. */
int board_begin_call(struct board *board);

/* Sets of lines, as bits by their offsets. Lines outside the mask stay as they are. */
void board_drive(struct board *board, uint64_t mask, uint64_t outputs, uint64_t values);
uint64_t board_sample(struct board *board);

/* Returns the time of the last edge. */
int64_t board_shift(struct board *board, uint8_t byte, uint32_t hz, int64_t start_ns);
