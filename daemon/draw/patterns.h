/* The test pattern, which takes the whole bitmap. */
#pragma once

#include "backends/module.h"
#include "daemon/draw/text.h"

/* Shows wrong wiring, a wrong size and a wrong cell width. */
void draw_test_pattern(struct bitmap *bitmap, struct fonts *fonts, const struct module *module);
