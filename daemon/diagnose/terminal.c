#include "daemon/diagnose/terminal.h"

#include <ctype.h>
#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "common/array.h"

/* A Braille character holds so many dots. */
#define CELL_WIDTH 2
#define CELL_HEIGHT 4
#define LONGEST_LINE 4096

int terminal_open(struct terminal *terminal, const sigset_t *signals)
{
	*terminal = (struct terminal){ .signal_fd = signalfd(-1, signals, SFD_CLOEXEC) };
	return terminal->signal_fd < 0 ? -errno : 0;
}

void terminal_close(struct terminal *terminal)
{
	close(terminal->signal_fd);
}

/* Returns the only character of the next line, 0 if it has several, or EOF. */
static int read_key(const struct terminal *terminal)
{
	struct pollfd fds[] = { { terminal->signal_fd, POLLIN, 0 }, { STDIN_FILENO, POLLIN, 0 } };
	char line[LONGEST_LINE + 1], key, more;
	ssize_t length;

	if (poll(fds, ARRAY_SIZE(fds), -1) < 0 || fds[0].revents)
		return EOF;
	length = read(STDIN_FILENO, line, LONGEST_LINE);
	if (length <= 0)
		return EOF;
	line[length] = '\0';
	switch (sscanf(line, " %c %c", &key, &more)) {
	case 1:
		return tolower((unsigned char)key);
	case 2:
		return 0;
	default:
		return '\n';
	}
}

char terminal_ask(struct terminal *terminal, const char *prompt, const char *keys)
{
	int key;

	terminal->picture_lines = 0;
	do {
		printf("%s: ", prompt);
		fflush(stdout);
		key = read_key(terminal);
	} while (key != EOF && !(key && strchr(keys, key)));
	if (key != EOF)
		return (char)key;
	putchar('\n');
	return 'q';
}

bool terminal_pause(struct terminal *terminal, int ms)
{
	fflush(stdout);
	return poll(&(struct pollfd){ terminal->signal_fd, POLLIN, 0 }, 1, ms) <= 0;
}

static void print_cell(const struct bitmap *picture, int left, int top)
{
	static const uint8_t bits[CELL_HEIGHT][CELL_WIDTH] = {
		{ 0x01, 0x08 },
		{ 0x02, 0x10 },
		{ 0x04, 0x20 },
		{ 0x40, 0x80 },
	};
	int dots = 0;

	for (int y = top; y < MIN(top + CELL_HEIGHT, picture->height); y++)
		for (int x = left; x < MIN(left + CELL_WIDTH, picture->width); x++)
			dots |= bitmap_get(picture, x, y) ? bits[y - top][x - left] : 0;
	printf("\xe2%c%c", 0xa0 | dots >> 6, 0x80 | (dots & 0x3f)); /* U+2800 + dots */
}

/* Glass that is wider than the terminal is cut into strips, one below the other. */
void terminal_show(struct terminal *terminal, const struct bitmap *picture, bool last)
{
	struct winsize size = { 0 };
	int strip_width, lines;

	if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) < 0 || size.ws_col == 0)
		size = (struct winsize){ .ws_row = 24, .ws_col = 80 };
	strip_width = size.ws_col * CELL_WIDTH;
	lines = howmany(picture->width, strip_width) * (howmany(picture->height, CELL_HEIGHT) + 1);
	if (!last && lines >= size.ws_row)
		return;
	if (terminal->picture_lines)
		printf("\033[%dA", terminal->picture_lines);
	for (int left = 0; left < picture->width; left += strip_width) {
		for (int y = 0; y < picture->height; y += CELL_HEIGHT) {
			for (int x = left; x < MIN(left + strip_width, picture->width);
			     x += CELL_WIDTH)
				print_cell(picture, x, y);
			putchar('\n');
		}
		puts(left + strip_width < picture->width ? "(and to the right of that:)" : "");
	}
	terminal->picture_lines = last ? 0 : lines;
}
