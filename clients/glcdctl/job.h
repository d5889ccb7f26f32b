/* One run of glcdctl: what was asked for, and the connection to do it on. */
#pragma once

#include <cJSON.h>
#include <stdbool.h>
#include <stdint.h>

#include "clients/glcdctl/output.h"
#include "clients/libglcdd/glcdd.h"

/* The exit status. A function that returns a failure has already said why. */
enum status { STATUS_OK, STATUS_FAILED, STATUS_USAGE, STATUS_UNREACHABLE };

#define fail(status, ...) (report(__VA_ARGS__), (status))
#define fail_no_memory() fail(STATUS_FAILED, "out of memory")

struct job {
	const struct action *action; /* NULL if no command was named. */
	const struct command_spec *spec;
	cJSON *options;	     /* Those that every command takes, by name. */
	cJSON *request;	     /* "cmd", and the command's fields. */
	const char *operand; /* The action's own argument, or NULL. */
	unsigned long line;  /* Of the input that a request comes from, or 0. */

	struct glcdd *lcd;
	int timeout_ms;	  /* Or GLCDD_FOREVER. */
	bool patient;	  /* An absent daemon is waited for. */
	int pause_ms;	  /* Between tries. It is 0 unless the daemon is known to be absent. */
	int64_t retry_ms; /* When the next is due, on the monotonic clock. */
};

void job_release(struct job *job);

/* The text of an option or NULL, and whether a flag is set. */
const char *job_option(const struct job *job, const char *name);
bool job_flag(const struct job *job, const char *name);

/* Tries once to connect, or to connect again, as the options say. */
enum status job_connect(struct job *job);
bool job_is_connected(const struct job *job);

/* Makes the job patient. If it was not, the daemon must first prove to be there. */
enum status job_outlive_daemon(struct job *job);

/* Whether the status is only the absence of a daemon that is waited for. */
bool job_will_retry(const struct job *job, enum status status);
int job_ms_until_retry(const struct job *job);

/* Does the work on this connection and, while the job is patient, on one after another. */
enum status job_persist(struct job *job, enum status (*work)(void *context), void *context);

/* Unless it is connected, tries until it is, or until the time-out has run out. */
enum status job_await_daemon(struct job *job);

/* The same for a command that runs once, and so has no patience after that. */
enum status job_require_daemon(struct job *job);

/*
 * The status for what a call to the library returned. A failure is reported, but for a patient job
 * an absence is reported only once.
 */
enum status job_check(struct job *job, int err);

/* For when the connection is readable between requests: finds out whether it has ended. */
enum status job_skip_events(struct job *job);

/* Passes on a reply to the user's own request: its warnings, and with --json all of it. */
void job_relay(const struct job *job, const char *text, const cJSON *reply);

/*
 * Each sends a request: one of the user's, whose reply is relayed, or one of glcdctl's own. A NULL
 * request is a lack of memory. Unless reply is NULL, the caller deletes *reply.
 */
enum status job_ask(struct job *job, const cJSON *request, cJSON **reply);
enum status job_ask_aside(struct job *job, const cJSON *request, cJSON **reply);

/* A request with no fields yet, or NULL. */
cJSON *request_new(const char *command);

/* A member's text, or NULL. */
const char *text_of(const cJSON *object, const char *name);

/* For a FILE argument: the path to open, which is NULL for standard input, and what to call it. */
const char *input_path(const char *argument);
const char *input_name(const char *argument);
