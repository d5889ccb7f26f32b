/* The table of patterns that a person is shown, and what follows from each answer. */
#pragma once

#include "backends/display.h"
#include "daemon/draw/fonts.h"

#define QUESTION_MAX_ANSWERS 5

struct answer {
	const char *text;
	const char *hint;    /* What to check. */
	const char *setting; /* A line for the configuration file that cures it. */
	bool (*applies)(const struct display_config *config); /* NULL is always. */
	bool goes_on;	   /* Later patterns can still be judged. */
	bool tries_slower; /* The pattern is shown again with longer waits. */
};

/* One frame of a pattern. */
struct pattern_step {
	const struct module *module;
	struct fonts *fonts;
	int index;
};

struct question {
	const char *name;
	const char *expected;
	bool (*applies)(const struct display_config *config); /* NULL is always. */
	/* Draws on a blank frame, for a display that has just started. True if another follows. */
	bool (*draw)(struct frame *frame, const struct pattern_step *step);
	int step_ms;
	struct answer wrong[QUESTION_MAX_ANSWERS]; /* Besides "yes". */
};

/* Returns NULL past the last one. */
const struct question *question_at(size_t index);
