/* Every bus, with and without reads, under each of the 4-bit rules. Small glass keeps it quick. */
#pragma once

#include "tests/controllers/station.h"

#define SMALL_ST7920 ST7920(16, 32)
#define SMALL_T6963C T6963C(48, 16)
#define FOUR_BIT(nibble_rule) SMALL_ST7920, .bus = BUS_PARALLEL4, .rule = SIM_NIBBLE_##nibble_rule

static const struct setup every_wiring[] = {
	{ SMALL_ST7920 },
	{ SMALL_ST7920, .read = true },
	{ FOUR_BIT(LOST_TO_BUSY) },
	{ FOUR_BIT(LOST_TO_BUSY), .read = true },
	{ FOUR_BIT(FREE_RUNNING) },
	{ FOUR_BIT(FREE_RUNNING), .read = true },
	{ FOUR_BIT(LOW_FOLLOWS) },
	{ FOUR_BIT(LOW_FOLLOWS), .read = true },
	{ FOUR_BIT(LOST_TO_BUSY), .call_us = 200 },
	{ FOUR_BIT(LOST_TO_BUSY), .call_us = 200, .read = true },
	{ SMALL_ST7920, .bus = BUS_SERIAL },
	{ SMALL_ST7920, .bus = BUS_SPI, .fewer_pins = SIGNAL_BIT(SIGNAL_CS) },
	{ SMALL_T6963C },
	{ SMALL_T6963C, .cell_width = 6, .read = true },
};
