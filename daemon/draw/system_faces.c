#include "daemon/draw/system_faces.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#include "common/array.h"
#include "common/log.h"
#include "common/monotonic.h"

#define PATH_BYTES 128

/* For a file that is missing or is no font. A shortage may end at any moment. */
#define RETRY_US 1000000

static const char *const folders[] = { "/usr/local/share/fonts", "/usr/share/fonts" };

/* clang-format off */
static const struct {
	const char *file, *package;
	struct glyph_room room;
} files[FACE_COUNT] = {
	[FACE_FIXED_4X6] = { "X11/misc/4x6.pcf.gz", "xfonts-base", { 4, 5, 1 } },
	[FACE_FIXED_5X8] = { "X11/misc/5x8.pcf.gz", "xfonts-base", { 5, 7, 1 } },
	[FACE_CLEAN_6X8] = { "X11/misc/clR6x8.pcf.gz", "xfonts-base", { 6, 7, 1 } },
	[FACE_FIXED_6X12] = { "X11/misc/6x12.pcf.gz", "xfonts-base", { 6, 10, 2 } },
	[FACE_TERMINUS_8X16] =
		{ "opentype/terminus/terminus-normal.otb", "fonts-terminus-otb", { 8, 12, 4 } },
	[FACE_TERMINUS_12X24] =
		{ "opentype/terminus/terminus-bold.otb", "fonts-terminus-otb", { 12, 19, 5 } },
	[FACE_TERMINUS_16X32] =
		{ "opentype/terminus/terminus-bold.otb", "fonts-terminus-otb", { 16, 26, 6 } },
	[FACE_UNIFONT] = { "opentype/unifont/unifont.otf", "fonts-unifont", { 8, 14, 2 } },
	[FACE_UNIFONT_UPPER] =
		{ "opentype/unifont/unifont_upper.otf", "fonts-unifont", { 8, 14, 2 } },
};
/* clang-format on */

static int locate(enum system_face id, char path[PATH_BYTES], struct reason *reason)
{
	for (size_t i = 0; i < ARRAY_SIZE(folders); i++) {
		snprintf(path, PATH_BYTES, "%s/%s", folders[i], files[id].file);
		if (access(path, R_OK) == 0)
			return 0;
	}
	return reason_set(reason, -ENOENT, "the font %s is missing; install the package %s", path,
			  files[id].package);
}

void system_faces_close(struct system_faces *faces)
{
	for (int id = 0; id < FACE_COUNT; id++)
		face_close(faces->open[id]);
}

static int open_face(struct system_faces *faces, enum system_face id)
{
	int height = files[id].room.ascent + files[id].room.descent;
	struct reason reason;
	char path[PATH_BYTES];
	int err = locate(id, path, &reason);

	if (err == 0)
		err = face_open_dotted(&faces->open[id], path, height, &reason);
	if (err < 0 && err != faces->errors[id])
		log_warning("%s (until that changes, some characters show as boxes)", reason.text);
	if (err == -ENOENT || err == -EINVAL)
		faces->retry_us[id] = monotonic_us() + RETRY_US;
	return err;
}

struct face *system_faces_get(struct system_faces *faces, enum system_face id)
{
	int earlier = errno;

	if (faces->open[id] && !face_is_spoilt(faces->open[id]))
		return faces->open[id];
	face_close(faces->open[id]);
	faces->open[id] = NULL;
	if (monotonic_us() >= faces->retry_us[id])
		faces->errors[id] = open_face(faces, id);
	errno = faces->errors[id] < 0 && earlier != ENOMEM ? -faces->errors[id] : earlier;
	return faces->open[id];
}

int system_face_check(enum system_face id, struct reason *reason)
{
	char path[PATH_BYTES];

	return locate(id, path, reason);
}

struct glyph_room system_face_room(enum system_face id)
{
	return files[id].room;
}
