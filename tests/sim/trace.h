/* Plays the text of a trace on a host. docs/emulator.md describes the format. */
#pragma once

#include "common/reason.h"
#include "tests/sim/host.h"

/*
 * Plays one line, or several that are joined by semicolons. If untimed, the time stamps give
 * only the order: every event comes after all waits are over. Returns 0 or a negative errno.
 */
int trace_play(struct host *host, const char *text, bool untimed, struct reason *reason);
