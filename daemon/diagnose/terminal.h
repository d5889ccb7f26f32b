/* The person's terminal, in its usual line mode. */
#pragma once

#include <signal.h>

#include "backends/bitmap.h"

struct terminal {
	int signal_fd;
	int picture_lines; /* Of a picture that is the last thing printed. */
};

/* The signals must be blocked; any of them ends a wait. Returns 0 or a negative errno. */
int terminal_open(struct terminal *terminal, const sigset_t *signals);
void terminal_close(struct terminal *terminal);

/*
 * Prompts until a line is one of the keys, and returns it; an empty line is '\n'. Returns 'q' on a
 * signal or at the end of input.
 */
char terminal_ask(struct terminal *terminal, const char *prompt, const char *keys);

/* Returns false at once if a signal has come. */
bool terminal_pause(struct terminal *terminal, int ms);

/* Draws over the picture before it. Unless it is the last, one that is too large is left out. */
void terminal_show(struct terminal *terminal, const struct bitmap *picture, bool last);
