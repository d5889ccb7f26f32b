/* What was wrong with a request, as its sender is told. */
#pragma once

#include <errno.h>
#include <stdbool.h>

enum problem_code {
	PROBLEM_BAD_JSON,
	PROBLEM_BAD_REQUEST,
	PROBLEM_UNKNOWN_COMMAND,
	PROBLEM_BAD_FIELD,
	PROBLEM_NOT_FOUND,
	PROBLEM_UNSUPPORTED,
	PROBLEM_TOO_LARGE,
	PROBLEM_LIMIT,
	PROBLEM_UNAUTHORIZED,
	PROBLEM_HARDWARE,
	PROBLEM_IO,
};

#define PROBLEM_NO_INDEX (-1)

struct problem {
	enum problem_code code;
	int index;	   /* Of the request at fault in a batch, or PROBLEM_NO_INDEX. */
	bool has_path;	   /* See problem_within(). */
	char field[128];   /* Empty if no one field is at fault. */
	char message[512]; /* Always valid UTF-8, even where it was cut short. */
};

/* Fills in the problem, with no index. field may be NULL. */
void problem_describe(struct problem *problem, enum problem_code code, const char *field,
		      const char *format, ...) __attribute__((format(printf, 4, 5)));

/* The same as an expression worth -EINVAL, so that a refusal takes one statement. */
#define problem_set(...) (problem_describe(__VA_ARGS__), -EINVAL)
#define problem_no_memory(problem)                                                                 \
	(problem_describe(problem, PROBLEM_LIMIT, NULL, "the daemon is out of memory"), -ENOMEM)

/* Adds to the message. */
void problem_append(struct problem *problem, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/* Says that it lies in an item of a list. Field and message come to start as rows[1].columns[0]. */
void problem_within(struct problem *problem, const char *list, int index);

/* The code as replies spell it, such as "bad_field". */
const char *problem_code_name(enum problem_code code);
