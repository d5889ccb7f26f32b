/*
 * The state file's format: a line that gives the version, the size of the glass and the start-up
 * file's hash, a request a line, and a line that gives the CRC-32 of all before it.
 */
#pragma once

#include <stdio.h>

#include "daemon/scene/scene.h"

#define STATE_VERSION 2

/* With a NULL file, only works out the CRC. Returns 0 or a negative errno. */
int state_write(const struct scene *scene, FILE *file, uint32_t *crc);

enum state_outcome {
	STATE_RESTORED,
	STATE_PARTLY_RESTORED, /* It was saved with another module, wiring or set of fonts. */
	STATE_REFUSED,	       /* It is damaged, or of a later version. The scene is untouched. */
};

/* Draws the state on a fresh scene. Gives a reason unless all of it was restored. */
enum state_outcome state_read(struct scene *scene, const char *text, size_t size, int64_t now_ms,
			      struct reason *reason);
