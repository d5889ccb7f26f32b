/* What the emulator's tests share. A step that cannot be carried out fails the test. */
#pragma once

#include "common/array.h"
#include "tests/sim/host.h"
#include "tests/support/suite.h"

/*
 * Hosts for a 192x32 ST7920 and a 240x128 T6963C, yet to be powered up. Their ROM draws a code
 * point's low byte in row 0 of the cell and its high byte in row 1; in the right half of a wide
 * character, the two change places.
 */
struct host st7920_host(enum bus_kind bus);
struct host t6963c_host(void);

/* Powers the module up and claims its lines. */
void power_up(struct host *host);

/*
 * Also starts it, blank and switched on. The ST7920 is in its basic set with graphics off. The
 * T6963C shows both layers, ORed, with graphics at 0000, text at 1800 and 40 bytes a row in both.
 */
void start(struct host *host);
struct host start_st7920(void);
struct host start_t6963c(void);

/* Checks that there has been no fault, and frees the emulator. */
void finish(struct host *host);

/* Plays a trace. */
void play(struct host *host, const char *trace);

struct sim_counts take_counts(struct host *host);

/* Up to 32 dots of a row of the glass, with the rightmost in bit 0. */
uint32_t dots_at(const struct host *host, int x, int y, int count);
uint32_t blinked_dots_at(const struct host *host, int x, int y, int count);

int count_dots(const struct host *host);
uint32_t character_at(const struct host *host, int row, int col);
