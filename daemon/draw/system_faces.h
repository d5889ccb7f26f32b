/* The faces that come from the distribution's font packages. Each is opened when first needed. */
#pragma once

#include "daemon/draw/face.h"

enum system_face {
	FACE_FIXED_4X6,
	FACE_FIXED_5X8,
	FACE_CLEAN_6X8,
	FACE_FIXED_6X12,
	FACE_TERMINUS_8X16,
	FACE_TERMINUS_12X24,
	FACE_TERMINUS_16X32,
	FACE_UNIFONT,
	FACE_UNIFONT_UPPER,
	FACE_COUNT,
};

/* Starts as all zeroes. */
struct system_faces {
	struct face *open[FACE_COUNT];
	int errors[FACE_COUNT]; /* Of the last try. */
	int64_t retry_us[FACE_COUNT];
	unsigned int shortages; /* How often a font that uses them has run out of memory. */
};

void system_faces_close(struct system_faces *faces);

/*
 * Opens the face again if its file has changed. Returns NULL and sets errno if it cannot be opened,
 * which is logged once for each cause; a later call tries again.
 */
struct face *system_faces_get(struct system_faces *faces, enum system_face id);

/* Opens nothing. Returns 0, or -ENOENT with the package to install as the reason. */
int system_face_check(enum system_face id, struct reason *reason);

/* The same as face_room(), without opening the face. */
struct glyph_room system_face_room(enum system_face id);
