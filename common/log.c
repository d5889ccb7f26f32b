#include "common/log.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "common/utf8.h"

#define LINE_MAX_BYTES 1024
#define GATE_S 60

/* systemd names the stream that leads to the journal; a child may have been given another. */
static bool stderr_is_journal(void)
{
	const char *stream = getenv("JOURNAL_STREAM");
	struct stat status;
	char ours[48];

	if (!stream || fstat(STDERR_FILENO, &status) < 0)
		return false;
	snprintf(ours, sizeof(ours), "%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
	return strcmp(stream, ours) == 0;
}

static void write_line(int level, const char *text, const char *suffix)
{
	char escaped[LINE_MAX_BYTES * 4];
	char *next = escaped;

	for (const char *at = text; *at;) {
		size_t control = utf8_control_length(at);

		if (!control)
			*next++ = *at++;
		for (; control > 0; control--)
			next += sprintf(next, "\\x%02x", (unsigned char)*at++);
	}
	*next = '\0';

	if (stderr_is_journal())
		fprintf(stderr, "<%d>%s%s\n", level, escaped, suffix);
	else
		fprintf(stderr, "glcdd: %s%s\n", escaped, suffix);
}

void log_message(int level, const char *format, ...)
{
	char text[LINE_MAX_BYTES];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	write_line(level, text, "");
}

void log_gated(struct log_gate *gate, int level, const char *format, ...)
{
	char text[LINE_MAX_BYTES], suffix[64] = "";
	struct timespec now;
	va_list args;

	clock_gettime(CLOCK_MONOTONIC, &now);
	if (now.tv_sec < gate->next_s) {
		gate->suppressed++;
		return;
	}
	if (gate->suppressed)
		snprintf(suffix, sizeof(suffix), " (and %llu more like it)", gate->suppressed);
	*gate = (struct log_gate){ .next_s = now.tv_sec + GATE_S };

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	write_line(level, text, suffix);
}
