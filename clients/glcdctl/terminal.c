#include "clients/glcdctl/terminal.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "common/array.h"

#define HIDE_CURSOR_AND_CLIP_LINES "\033[?25l\033[?7l"
#define SHOW_CURSOR_AND_WRAP_LINES "\033[?25h\033[?7h"
#define SET_INK 38
#define SET_GROUND 48
#define AMPLE 1000

static void take_over(struct terminal *terminal)
{
	struct termios quiet;

	if (!terminal->is_terminal)
		return;
	fputs(HIDE_CURSOR_AND_CLIP_LINES, stdout);

	/* A job in the background would be stopped for touching the keyboard. */
	terminal->has_keyboard = tcgetpgrp(STDIN_FILENO) == getpgrp() &&
				 tcgetattr(STDIN_FILENO, &terminal->modes) == 0;
	if (!terminal->has_keyboard)
		return;
	quiet = terminal->modes;
	quiet.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
	quiet.c_cc[VMIN] = 1;
	tcsetattr(STDIN_FILENO, TCSANOW, &quiet);
}

static void put_back(const struct terminal *terminal)
{
	if (terminal->is_terminal)
		fputs(SHOW_CURSOR_AND_WRAP_LINES, stdout);
	fflush(stdout);
	if (terminal->has_keyboard)
		tcsetattr(STDIN_FILENO, TCSANOW, &terminal->modes);
}

int terminal_open(struct terminal *terminal)
{
	static const int held[] = { SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH };
	sigset_t set;

	sigemptyset(&set);
	for (size_t i = 0; i < ARRAY_SIZE(held); i++)
		sigaddset(&set, held[i]);
	*terminal = (struct terminal){
		.is_terminal = isatty(STDOUT_FILENO),
		.signals = signalfd(-1, &set, SFD_CLOEXEC),
	};
	if (terminal->signals < 0)
		return -errno;

	/* With this held too, the modes can be put back after the shell has taken the terminal. */
	sigaddset(&set, SIGTTOU);
	sigprocmask(SIG_BLOCK, &set, &terminal->mask);
	take_over(terminal);
	return 0;
}

void terminal_close(struct terminal *terminal)
{
	put_back(terminal);
	close(terminal->signals);
	if (terminal->fatal_signal)
		raise(terminal->fatal_signal);
	sigprocmask(SIG_SETMASK, &terminal->mask, NULL);
}

static enum terminal_news take_signal(struct terminal *terminal)
{
	struct signalfd_siginfo info;

	if (read(terminal->signals, &info, sizeof(info)) != sizeof(info))
		return TERMINAL_NOTHING;
	if (info.ssi_signo == SIGWINCH)
		return TERMINAL_RESIZED;
	if (info.ssi_signo != SIGTSTP) {
		terminal->fatal_signal = (int)info.ssi_signo;
		return TERMINAL_QUIT;
	}
	put_back(terminal);
	raise(SIGSTOP);
	take_over(terminal);
	return TERMINAL_RESUMED;
}

enum terminal_news terminal_wait(struct terminal *terminal, int milliseconds)
{
	struct pollfd sources[] = { { .fd = terminal->signals, .events = POLLIN },
				    { .fd = STDIN_FILENO, .events = POLLIN } };
	ssize_t size;

	if (poll(sources, terminal->has_keyboard ? 2 : 1, milliseconds) <= 0)
		return TERMINAL_NOTHING;
	if (sources[0].revents)
		return take_signal(terminal);
	size = read(STDIN_FILENO, terminal->typed, sizeof(terminal->typed) - 1);
	if (size <= 0)
		return TERMINAL_QUIT;
	terminal->typed[size] = '\0';
	return strchr(terminal->typed, 'q') ? TERMINAL_QUIT : TERMINAL_TYPED;
}

struct winsize terminal_size(void)
{
	struct winsize size;

	if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) < 0 || !size.ws_col || !size.ws_row)
		return (struct winsize){ .ws_row = AMPLE, .ws_col = AMPLE };
	return size;
}

/* The nearest level of the 256-colour cube, whose six are 0, 95, 135, 175, 215 and 255. */
static unsigned long cube_level(unsigned long level)
{
	return level < 115 ? level >= 48 : (level - 35) / 40;
}

static void add_color(char *escape, size_t size, int layer, const char *color)
{
	const char *depth = getenv("COLORTERM");
	unsigned long rgb = strtoul(color + 1, NULL, 16);
	unsigned long red = rgb >> 16 & 0xff, green = rgb >> 8 & 0xff, blue = rgb & 0xff;
	size_t used = strlen(escape);

	if (depth && (strcmp(depth, "truecolor") == 0 || strcmp(depth, "24bit") == 0))
		snprintf(escape + used, size - used, "\033[%d;2;%lu;%lu;%lum", layer, red, green,
			 blue);
	else
		snprintf(escape + used, size - used, "\033[%d;5;%lum", layer,
			 16 + 36 * cube_level(red) + 6 * cube_level(green) + cube_level(blue));
}

void terminal_colors(char *escape, size_t size, const char *ink, const char *ground)
{
	const char *no_color = getenv("NO_COLOR");

	escape[0] = '\0';
	if ((no_color && *no_color) || !ink || *ink != '#' || !ground || *ground != '#')
		return;
	add_color(escape, size, SET_INK, ink);
	add_color(escape, size, SET_GROUND, ground);
}
