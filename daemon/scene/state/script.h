/* Runs a text of requests, such as the start-up file or the saved state, a little at a time. */
#pragma once

#include "daemon/scene/scene.h"

struct script;

struct script_failure {
	unsigned long line; /* On which the request at fault starts, even inside a batch. */
	struct problem problem;
};

enum script_result {
	SCRIPT_BUSY,   /* It is in the middle of a message. */
	SCRIPT_RAN,    /* A message has ended. */
	SCRIPT_FAILED, /* A message has failed, and left the draft fit only for release. */
	SCRIPT_ENDED,
};

/* The text and the draft must outlive it. restores is as in struct edit. NULL if out of memory. */
struct script *script_new(const char *text, size_t size, struct scene *draft, bool restores);
void script_free(struct script *script);

/*
 * Requests that do not draw, such as sync, are passed over. After a failure it goes on with the
 * next message. Between messages, the draft may be replaced.
 */
enum script_result script_step(struct script *script, int64_t now_ms,
			       struct script_failure *failure);
