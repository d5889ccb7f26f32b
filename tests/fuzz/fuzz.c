#include "tests/fuzz/fuzz.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/utf8.h"

void fuzz_fail(const char *file, int line, const char *format, ...)
{
	va_list args;

	fprintf(stderr, "%s:%d: ", file, line);
	va_start(args, format);
	vfprintf(stderr, format, args);
	va_end(args);
	fputc('\n', stderr);
	abort();
}

void require_utf8(const char *text)
{
	require(utf8_valid_length(text, strlen(text)) == strlen(text), "not UTF-8: %s", text);
}

void require_sound_problem(const struct problem *problem)
{
	require(problem->message[0], "a failure has no message");
	require_utf8(problem->message);
	require_utf8(problem->field);
}

void *exact_copy(const void *bytes, size_t size)
{
	void *copy = malloc(size ? size : 1);

	require(copy, "out of memory");
	return memcpy(copy, bytes, size);
}
