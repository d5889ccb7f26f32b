/* Which way up a photograph is. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "common/geometry.h"

/* What makes the stored picture upright: it is mirrored, and then x and y are swapped. */
struct orientation {
	bool mirror_x, mirror_y, transpose;
};

/* That of a JPEG or PNG file. Any other file, or a damaged tag, counts as upright. */
struct orientation exif_orientation(const uint8_t *file, size_t size);

/* The upright size from the stored one, or the other way round. */
struct size orientation_size(struct orientation orientation, struct size size);

/* Where an area of the upright picture, which has that size, lies in the stored one. */
struct rect orientation_to_stored(struct orientation orientation, struct size size,
				  struct rect area);
