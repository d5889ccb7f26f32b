/* The sequences that bring an ST7920 back from an unknown state. They touch no bus. */
#pragma once

#include "backends/st7920/planner.h"

/* After st7920_plan_probe(), the address counter reads this if a 4-bit bus is in step. */
#define ST7920_PROBE_ADDRESS 0x12

/* Ways into 4-bit mode. No source says what a chip expects after the nibble that switches it. */
enum st7920_entry {
	ST7920_TIGHT_PAIR,  /* The datasheet's, which suits any chip, but no slow host. */
	ST7920_LONE_NIBBLE, /* Untimed, and known to have started a module. */
	ST7920_LOOSE_PAIR,  /* Untimed, for a chip that always expects a low nibble. */
};

/* Realigns a 4-bit bus. extra_strobe is for a chip whose nibble phase nothing else resets. */
void st7920_plan_nibbles(struct plan *plan, enum st7920_entry entry, bool extra_strobe);
void st7920_plan_probe(const struct st7920_chip *chip, struct plan *plan);

/* Makes the chip what a new planner takes it for. A 4-bit bus must be in step already. */
void st7920_plan_start(struct st7920_planner *planner, struct plan *plan);

/* One step of a healing pass; likewise. Returns true if there is another. */
bool st7920_plan_heal(struct st7920_planner *planner, int step, struct plan *plan);
