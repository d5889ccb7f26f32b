/* The image widget. It keeps only its dots, as a raw image. */
#include "daemon/scene/widgets/picture.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "daemon/scene/widgets/parts.h"

#define RAW "raw"
#define LEAST_SIDE 16

/* Returns 0 unless it is from 1 to most. */
static int read_side(const char **at, int most)
{
	char *end;
	long side = strtol(*at, &end, 10);

	*at = end;
	return side > 0 && side <= most ? (int)side : 0;
}

bool picture_raw_size(const char *format, struct size *size)
{
	if (!format || strncmp(format, RAW, strlen(RAW)) != 0)
		return false;
	format += strlen(RAW);
	if (*format != ' ')
		return !*format;
	size->w = read_side(&format, BITMAP_MAX_WIDTH);
	if (*format++ != 'x')
		return false;
	size->h = read_side(&format, BITMAP_MAX_HEIGHT);
	return size->w && size->h && !*format;
}

/* Then its dots have the size of the box, and a border covers their edge. */
static bool fills_own_box(const struct widget *widget)
{
	return !widget->placement.by_layout && !widget->placement.caption_w;
}

struct size picture_room(const struct widget *widget)
{
	struct rect room = fills_own_box(widget) ? widget_box(widget) : parts_of(widget).body;

	return (struct size){ MAX(room.w, 1), MAX(room.h, 1) };
}

static void unpack(const struct widget *widget, struct bitmap *dots)
{
	size_t stride = (widget->content.w + 7) / 8;

	bitmap_init(dots, widget->content.w, widget->content.h);
	for (int y = 0; y < dots->height; y++)
		memcpy(dots->rows[y], widget->args.data.at + y * stride, stride);
}

static struct point centred(struct rect picture, struct rect room)
{
	return (struct point){ room.x + (room.w - picture.w) / 2,
			       room.y + (room.h - picture.h) / 2 };
}

static void keep_dots(struct widget_draft *draft)
{
	const struct image *image = draft->change->image;
	struct widget *widget = &draft->widget;
	struct bitmap dots, before;
	struct rect picture, room;

	if (!image)
		unpack(draft->old, &before);
	picture = image ? image_bounds(image) : rect_of(&before);
	room = fills_own_box(widget) ? widget_box(widget) : picture;
	bitmap_init(&dots, MIN(room.w, BITMAP_MAX_WIDTH), MIN(room.h, BITMAP_MAX_HEIGHT));
	if (image)
		image_paint(image, &dots, centred(picture, rect_of(&dots)));
	else
		draw_copy(&dots, centred(picture, rect_of(&dots)), &before, picture);

	widget->content = (struct size){ dots.width, dots.height };
	snprintf(draft->scratch->text, sizeof(draft->scratch->text), RAW " %dx%d", dots.width,
		 dots.height);
	widget->args.value = (struct value){ 0 };
	widget->args.format = fills_own_box(widget) ? RAW : draft->scratch->text;
	widget->args.data.at = draft->scratch->dots;
	widget->args.data.size = bitmap_pack(&dots, draft->scratch->dots);
}

static int prepare(struct widget_draft *draft)
{
	const struct image *image = draft->change->image;
	struct widget_args *args = &draft->widget.args;
	struct size size;

	if (args->format && !picture_raw_size(args->format, &size))
		return problem_set(draft->problem, PROBLEM_BAD_FIELD, "format",
				   "the format of an image is \"%.40s\"; expected \"" RAW
				   "\", \"" RAW " WxH\", or none for a file",
				   args->format);
	if (!image && !args->value.is_null &&
	    (value_is_given(&args->value) || draft->change->args->data.at))
		return widget_refuse_value(draft, PROBLEM_BAD_FIELD, "must be an image in base64");
	if (image || (!args->value.is_null && draft->old && draft->old->args.data.at))
		keep_dots(draft);
	else
		args->data = (struct bytes){ 0 };
	return 0;
}

/* For a picture that was made for a larger room, until the next comes. */
static void shrink(struct bitmap *dots, struct rect room)
{
	const struct bitmap large = *dots;

	if (large.width * room.h > large.height * room.w)
		bitmap_init(dots, room.w, MAX(large.height * room.w / large.width, 1));
	else
		bitmap_init(dots, MAX(large.width * room.h / large.height, 1), room.h);
	for (int y = 0; y < dots->height; y++)
		for (int x = 0; x < dots->width; x++)
			bitmap_set(dots, x, y,
				   bitmap_get(&large, x * large.width / dots->width,
					      y * large.height / dots->height));
}

static int64_t paint(const struct widget *widget, struct bitmap *bitmap, struct rect area,
		     struct moment now)
{
	struct rect box = widget_box(widget);
	struct bitmap dots;

	if (!widget->args.data.at || widget_lacks_value(widget, now.ms))
		return NEVER;
	unpack(widget, &dots);
	if (fills_own_box(widget)) {
		draw_copy(bitmap, (struct point){ area.x, area.y }, &dots,
			  (struct rect){ area.x - box.x, area.y - box.y, area.w, area.h });
		return NEVER;
	}
	if (dots.width > area.w || dots.height > area.h)
		shrink(&dots, area);
	draw_copy(bitmap, centred(rect_of(&dots), area), &dots, rect_of(&dots));
	return NEVER;
}

static enum role role(const struct widget *widget)
{
	(void)widget;
	return ROLE_IMAGE;
}

static struct needs measure(const struct widget *widget, const struct text_style *style,
			    struct size glass)
{
	int side = MAX(line_height(style), LEAST_SIDE);

	(void)widget, (void)glass;
	return (struct needs){ { LEAST_SIDE / 2, LEAST_SIDE / 2 }, { side, side }, { side, side } };
}

const struct widget_kind picture_kind = {
	.prepare = prepare,
	.paint = paint,
	.role = role,
	.measure = measure,
};
