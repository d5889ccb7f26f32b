#include "protocol/problem.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "common/utf8.h"

void problem_describe(struct problem *problem, enum problem_code code, const char *field,
		      const char *format, ...)
{
	va_list args;

	problem->code = code;
	problem->index = PROBLEM_NO_INDEX;
	problem->has_path = false;
	snprintf(problem->field, sizeof(problem->field), "%s", field ? field : "");
	utf8_repair(problem->field);

	va_start(args, format);
	vsnprintf(problem->message, sizeof(problem->message), format, args);
	va_end(args);
	utf8_repair(problem->message);
}

void problem_append(struct problem *problem, const char *format, ...)
{
	size_t used = strlen(problem->message);
	va_list args;

	va_start(args, format);
	vsnprintf(problem->message + used, sizeof(problem->message) - used, format, args);
	va_end(args);
	utf8_repair(problem->message + used);
}

void problem_within(struct problem *problem, const char *list, int index)
{
	const struct problem inner = *problem;
	char field[sizeof(inner.field) + 32];

	snprintf(field, sizeof(field), "%s[%d]%s%s", list, index, *inner.field ? "." : "",
		 inner.field);
	problem_describe(problem, inner.code, field, "%s[%d]%s%s", list, index,
			 inner.has_path ? "." : ": ", inner.message);
	problem->has_path = true;
}

const char *problem_code_name(enum problem_code code)
{
	static const char *const names[] = {
		[PROBLEM_BAD_JSON] = "bad_json",
		[PROBLEM_BAD_REQUEST] = "bad_request",
		[PROBLEM_UNKNOWN_COMMAND] = "unknown_command",
		[PROBLEM_BAD_FIELD] = "bad_field",
		[PROBLEM_NOT_FOUND] = "not_found",
		[PROBLEM_UNSUPPORTED] = "unsupported",
		[PROBLEM_TOO_LARGE] = "too_large",
		[PROBLEM_LIMIT] = "limit",
		[PROBLEM_UNAUTHORIZED] = "unauthorized",
		[PROBLEM_HARDWARE] = "hardware",
		[PROBLEM_IO] = "io",
	};

	return names[code];
}
