/*
 * Shrinks a picture by averaging over areas. Its pixels may come in any order, and only a window
 * of the result is kept, so the memory needed follows the glass and not the file.
 */
#pragma once

#include "backends/bitmap.h"
#include "protocol/image/decoder.h"

#define SHADE_OPAQUE 128 /* The least alpha that hides the ground. */

struct shade {
	uint8_t light, alpha;
};

struct scaler;

/* to is no larger than from, and the window lies inside it. Returns NULL if out of memory. */
struct scaler *scaler_new(struct size from, struct size to, struct rect window);
void scaler_free(struct scaler *scaler);

void scaler_add(struct scaler *scaler, const struct pixel_run *run);

/* The average, once every pixel is added. x and y count from the window's corner. */
struct shade scaler_shade(const struct scaler *scaler, int x, int y);

/* Whether some of the picture is mostly transparent, and some of it can be seen. */
bool scaler_saw_shape(const struct scaler *scaler);

/* Whether the picture is one colour on a transparent ground. */
bool scaler_saw_icon(const struct scaler *scaler);
