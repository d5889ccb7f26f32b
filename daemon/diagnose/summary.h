/* How every diagnosis ends: the settings that it advises, and a report for a bug. */
#pragma once

#include "backends/display.h"

#define SUMMARY_MAX_LINES 24

struct summary_lines {
	struct reason lines[SUMMARY_MAX_LINES];
	size_t count;
};

/* Starts as all zeroes. */
struct summary {
	bool unwell;
	struct summary_lines advice; /* Lines for the configuration file. */
	struct summary_lines results;
};

/* A line that is there already, or one too many, is left out. */
void summary_add(struct summary_lines *lines, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/* Prints the line "suspect: ...", and notes it. */
void summary_suspect(struct summary *summary, uint32_t pins);

void summary_print(const struct summary *summary, const struct display_config *config);
