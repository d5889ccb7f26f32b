/* The pictures of a message. The large ones are kept, so that a second draft finds them decoded. */
#include <stdlib.h>
#include <zlib.h>

#include "daemon/scene/edit/handlers.h"

#define SMALL_IMAGE_PIXELS 65536 /* About a millisecond's work. */

struct large_image {
	struct image_source source; /* Its data may be gone, */
	uint32_t crc;		    /* so this stands for it. */
	struct image *image;
	struct large_image *next;
};

static bool is_large(const struct image *image)
{
	return image_pixels(image) > SMALL_IMAGE_PIXELS;
}

static bool same_treatment(const struct image_source *a, const struct image_source *b)
{
	return a->data.size == b->data.size && a->format == b->format && a->w == b->w &&
	       a->h == b->h && a->at.x == b->at.x && a->at.y == b->at.y && a->dither == b->dither &&
	       a->scale == b->scale && a->invert == b->invert;
}

static struct image *find_large(const struct edit *edit, const struct image_source *source)
{
	for (const struct large_image *large = edit->large_images; large; large = large->next)
		if (same_treatment(&large->source, source) &&
		    large->crc == crc32_z(0, source->data.at, source->data.size))
			return large->image;
	return NULL;
}

/* Takes over the image. */
static int keep_large(const struct call *call, struct image *image,
		      const struct image_source *source)
{
	struct edit *edit = call->edit;
	struct large_image *large = edit->refuses_large_images ? NULL : malloc(sizeof(*large));

	if (!large) {
		image_close(image);
		return edit->refuses_large_images ? -EBUSY : problem_no_memory(call->problem);
	}
	*large = (struct large_image){ *source, crc32_z(0, source->data.at, source->data.size),
				       image, edit->large_images };
	edit->large_images = large;
	return 0;
}

static int begin_image(const struct call *call, const struct image_source *source)
{
	struct edit *edit = call->edit;
	struct image *image = find_large(edit, source);

	if (!image) {
		int err = image_open(&image, source, call->problem);

		if (err == 0 && is_large(image))
			err = keep_large(call, image, source);
		if (err < 0)
			return err;
	}
	edit->image = image;
	edit->pixels += image_pixels(image);
	if (edit->pixels > LIMIT_IMAGE_PIXELS)
		return problem_set(call->problem, PROBLEM_TOO_LARGE, "data",
				   "the message's images hold more than the limit of %ld pixels "
				   "together; send them one at a time",
				   LIMIT_IMAGE_PIXELS);
	return 0;
}

int edit_decode_image(const struct call *call, struct image_source source)
{
	int err;

	source.negative_glass = call->scene->config->module->look->negative;
	err = call->edit->image ? 0 : begin_image(call, &source);
	return err < 0 ? err : image_step(call->edit->image, call->problem);
}

void edit_end_image(struct edit *edit)
{
	if (edit->image && !is_large(edit->image))
		image_close(edit->image);
	edit->image = NULL;
	free(edit->image_file);
	edit->image_file = NULL;
}

void edit_rewind(struct edit *edit)
{
	edit_end_image(edit);
	notices_release(&edit->notices);
	free(edit->printer);
	edit->printer = NULL;
	edit->pixels = 0;
	edit->items_laid_out = 0;
}

void edit_release(struct edit *edit)
{
	edit_rewind(edit);
	while (edit->large_images) {
		struct large_image *large = edit->large_images;

		edit->large_images = large->next;
		image_close(large->image);
		free(large);
	}
}
