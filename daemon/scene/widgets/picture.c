/* The image widget. It keeps only its dots, as a raw image the size of its box. */
#include <string.h>

#include "daemon/scene/widgets/kind.h"

#define RAW "raw"

static void unpack(const struct widget *widget, struct bitmap *dots)
{
	struct rect box = widget_box(widget);
	size_t stride = (box.w + 7) / 8;

	bitmap_init(dots, box.w, box.h);
	for (int y = 0; widget->args.data.at && y < box.h; y++)
		memcpy(dots->rows[y], widget->args.data.at + y * stride, stride);
}

static struct point centred(struct rect picture, const struct bitmap *dots)
{
	return (struct point){ (dots->width - picture.w) / 2, (dots->height - picture.h) / 2 };
}

static int prepare(struct widget_draft *draft)
{
	const struct image *image = draft->change->image;
	struct widget_args *args = &draft->widget.args;
	struct bitmap dots, before;

	if (args->format && strcmp(args->format, RAW) != 0)
		return problem_set(draft->problem, PROBLEM_BAD_FIELD, "format",
				   "the format of \"%s\" is \"%.40s\"; expected \"" RAW
				   "\", or none for a PNG or PNM file",
				   args->name, args->format);
	if (!image && (value_given(&args->value) || draft->change->args->data.at))
		return problem_set(draft->problem, PROBLEM_BAD_FIELD, "value",
				   "the value of \"%s\" must be an image in base64", args->name);
	if (!image && !(draft->old && draft->old->args.data.at))
		return 0;

	bitmap_init(&dots, args->area.w.value, args->area.h.value);
	if (image) {
		image_paint(image, &dots, centred(image_bounds(image), &dots));
	} else {
		unpack(draft->old, &before);
		draw_copy(&dots, centred(rect_of(&before), &dots), &before, rect_of(&before));
	}
	args->value = (struct value){ 0 };
	args->format = RAW;
	args->data.at = draft->scratch->dots;
	args->data.size = bitmap_pack(&dots, draft->scratch->dots);
	return 0;
}

/* The picture has the whole box, and a border covers its edge. */
static int64_t paint(const struct widget *widget, struct bitmap *bitmap, struct rect area,
		     struct moment now)
{
	struct rect box = widget_box(widget);
	struct bitmap dots;

	(void)now;
	unpack(widget, &dots);
	draw_copy(bitmap, (struct point){ area.x, area.y }, &dots,
		  (struct rect){ area.x - box.x, area.y - box.y, area.w, area.h });
	return NEVER;
}

const struct widget_kind picture_kind = {
	.prepare = prepare,
	.paint = paint,
};
