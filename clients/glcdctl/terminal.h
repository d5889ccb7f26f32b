/*
 * The terminal on standard output, while a picture is kept up to date in it. Signals are held
 * back and acted on in terminal_wait(), so that the terminal is always put back first.
 */
#pragma once

#include <signal.h>
#include <stdbool.h>
#include <sys/ioctl.h>
#include <termios.h>

struct terminal {
	bool is_terminal; /* If not, nothing is changed and no escape is wanted. */
	bool has_keyboard;
	struct termios modes;
	sigset_t mask;
	int signals;
	int fatal_signal;
	char typed[256]; /* After TERMINAL_TYPED. */
};

enum terminal_news {
	TERMINAL_NOTHING,
	TERMINAL_TYPED,
	TERMINAL_RESIZED,
	TERMINAL_RESUMED, /* Others have written to it. */
	TERMINAL_QUIT,
};

/* Hides the cursor and what is typed. Returns 0 or a negative errno. */
int terminal_open(struct terminal *terminal);

/* Puts everything back, and then dies of the signal that asked for that, if one did. */
void terminal_close(struct terminal *terminal);

enum terminal_news terminal_wait(struct terminal *terminal, int milliseconds);

/* Without a terminal, or with one that does not say, there is room for any glass. */
struct winsize terminal_size(void);

/* The escape that sets these colours, each "#rrggbb"; empty if it cannot or should not be done. */
void terminal_colors(char *escape, size_t size, const char *ink, const char *ground);
