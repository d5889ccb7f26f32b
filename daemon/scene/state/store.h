/* The file that a scene is saved in. */
#pragma once

#include "daemon/scene/scene.h"

#define STORE_FILE_NAME "state.jsonl"

/*
 * Draws the folder's saved state on a fresh scene, making the folder if need be. A file that
 * cannot be restored whole is kept under another name, and logged. Returns 1 if there was state
 * to restore, 0 if not, or a negative errno.
 */
int store_restore(struct scene *scene, const char *folder, int64_t now_ms, struct reason *reason);

/*
 * Replaces the saved state, atomically and durably. Any thread may run it on a copy of the scene.
 * Returns 0, or a negative errno with the old file left whole.
 */
int store_save(const struct scene *scene, const char *folder, uint32_t *crc, struct reason *reason);
