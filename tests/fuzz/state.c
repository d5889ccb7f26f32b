/*
 * The state file. An input is read as it is, and again with the checksum that it lacks. The last
 * byte also chooses the module.
 */
#include <stdlib.h>
#include <zlib.h>

#include "daemon/scene/state/dump.h"
#include "daemon/scene/state/format.h"
#include "tests/fuzz/fuzz.h"
#include "tests/fuzz/scenery.h"

#define TRAILER_ROOM 32

static void restore(const struct scene_config *config, const void *bytes, size_t size)
{
	char *text = exact_copy(bytes, size);
	struct reason reason = { 0 };
	enum state_outcome outcome;
	struct scene scene, fresh;

	require(scene_init(&scene, config) == 0, "out of memory");
	scene_copy(&fresh, &scene);
	outcome = state_read(&scene, text, size, SCENERY_NOW.ms, &reason);
	free(text);

	require(outcome == STATE_RESTORED || reason.text[0], "a loss has no reason");
	if (outcome == STATE_REFUSED) {
		require(dump_is_same(&scene, &fresh), "a refused state changed the scene");
	} else {
		require_honest_timers(&scene);
		require_survives_restart(&scene);
	}
	scene_release(&fresh);
	scene_release(&scene);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct scene_config *config = scenery_scene_config(size ? data[size - 1] : 0);
	char *signed_text = malloc(size + TRAILER_ROOM);

	require(signed_text, "out of memory");
	restore(config, data, size);
	memcpy(signed_text, data, size);
	size += sprintf(signed_text + size, "{\"crc32\":\"%08lx\"}\n", crc32_z(0, data, size));
	restore(config, signed_text, size);
	free(signed_text);
	return 0;
}
