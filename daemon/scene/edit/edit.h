/* Runs the commands that change a scene. */
#pragma once

#include "daemon/draw/text.h"
#include "daemon/scene/scene.h"
#include "protocol/notice.h"

/* The work of one message. Set the first five members, and zero the rest. */
struct edit {
	struct scene *draft; /* Half changed after a failure, and then fit only for release. */
	uint64_t owner;	     /* Of the screens that it makes transient, or NO_OWNER. */
	int64_t now_ms;
	bool refuses_large_images;
	bool restores; /* It comes from the saved state, perhaps of another glass. */

	struct size size;	/* What the latest text, image or QR code covered. */
	struct notices notices; /* To be posted if the draft is committed. */

	/* How far a command that takes several calls has come. */
	size_t values_done;
	struct printer *printer;
	struct image *image;
	uint8_t *image_file;

	long pixels;
	size_t items_laid_out;
	struct large_image *large_images; /* Newest first. */
};

bool command_edits(const struct command *command);

/*
 * Takes a command for which command_edits() holds. Returns 0; -EAGAIN if it must be called again
 * with the same command, after others have had their turn; -EBUSY for a large image that the
 * edit refuses; or another error, with the problem set.
 */
int edit_apply(struct edit *edit, const struct command *command, struct problem *problem);

/* Makes it ready for the same commands on another draft. It keeps the large images decoded. */
void edit_rewind(struct edit *edit);

/* Frees all that it holds. */
void edit_release(struct edit *edit);
