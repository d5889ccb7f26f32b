#include "common/reason.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "common/utf8.h"

#define CULPRIT_MIN_BYTES 128

int reason_set(struct reason *reason, int err, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(reason->text, sizeof(reason->text), format, args);
	va_end(args);
	return err;
}

void reason_append(struct reason *reason, const char *format, ...)
{
	size_t used = strlen(reason->text);
	va_list args;

	va_start(args, format);
	vsnprintf(reason->text + used, sizeof(reason->text) - used, format, args);
	va_end(args);
}

int reason_blame(struct reason *reason, int err, const char *format, ...)
{
	const struct reason cause = *reason;
	int room = (int)sizeof(cause.text) - (int)strlen(cause.text) - (int)strlen(": ");
	va_list args;

	va_start(args, format);
	vsnprintf(reason->text, (size_t)MAX(room, CULPRIT_MIN_BYTES), format, args);
	va_end(args);
	reason_append(reason, ": %s", cause.text);
	utf8_repair(reason->text);
	return err;
}
