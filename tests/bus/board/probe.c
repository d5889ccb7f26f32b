#include "tests/bus/board/probe.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "tests/bus/board/board.h"

static int open_part(int line, const char *part, int flags)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/probes/%d.%s", getenv(BOARD_VARIABLE), line, part);
	return open(path, flags | O_CLOEXEC, 0600);
}

int probe_open(int line)
{
	return open_part(line, "level", O_RDWR | O_APPEND);
}

int probe_get(int fd)
{
	char level;

	if (pread(fd, &level, 1, lseek(fd, -1, SEEK_END)) != 1)
		abort();
	return level == '1';
}

void probe_set(int fd, int level)
{
	if (write(fd, level ? "1" : "0", 1) != 1)
		abort();
}

int probe_watch(int line, int version, bool pull_up, bool pull_down)
{
	int fd = open_part(line, "watch", O_WRONLY | O_CREAT | O_TRUNC);

	if (dprintf(fd, "%d %s%s\n", version, pull_up ? "up" : "", pull_down ? "down" : "") < 0)
		abort();
	close(fd);
	return open_part(line, "edges", O_RDWR);
}
