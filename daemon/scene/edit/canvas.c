/* The commands that draw dots. */
#include "daemon/draw/qr.h"
#include "daemon/scene/edit/handlers.h"

int edit_pixel(const struct call *call)
{
	const struct pixel_args *args = &call->command->pixel;

	draw_fill(&call->screen->canvas, (struct rect){ args->x, args->y, 1, 1 }, args->color);
	return 0;
}

int edit_line(const struct call *call)
{
	const struct line_args *args = &call->command->line;

	draw_line(&call->screen->canvas, (struct point){ args->x1, args->y1 },
		  (struct point){ args->x2, args->y2 }, args->color);
	return 0;
}

int edit_rect(const struct call *call)
{
	const struct rect_args *args = &call->command->rect;

	draw_rect(&call->screen->canvas, (struct rect){ args->x, args->y, args->w, args->h },
		  args->radius, args->fill, args->color);
	return 0;
}

int edit_circle(const struct call *call)
{
	const struct circle_args *args = &call->command->circle;

	draw_circle(&call->screen->canvas, (struct point){ args->x, args->y }, args->r, args->fill,
		    args->color);
	return 0;
}

int edit_polygon(const struct call *call)
{
	const struct polygon_args *args = &call->command->polygon;

	draw_polygon(&call->screen->canvas, args->points, VALUE_OR(args->closed, true), args->fill,
		     args->color);
	return 0;
}

int edit_scroll(const struct call *call)
{
	const struct scroll_args *args = &call->command->scroll;

	draw_scroll(&call->screen->canvas, edit_area(call, &args->area), args->dx, args->dy);
	return 0;
}

static int answer_size(const struct call *call, int w, int h)
{
	call->edit->size = (struct size){ w, h };
	return 0;
}

/* Text that is drawn off gets a ground that is on. */
static void clear_box(struct bitmap *canvas, struct rect box, const char *text,
		      const struct text_style *style)
{
	if (box.h == TEXT_UNBOUNDED)
		box.h = measure_text_height(text, box.w, style);
	draw_fill(canvas, box, style->color == COLOR_OFF ? COLOR_ON : COLOR_OFF);
}

int edit_text(const struct call *call)
{
	const struct text_args *args = &call->command->text;
	struct text_style style = { .scale = VALUE_OR(args->scale, 1),
				    .align = args->align,
				    .wrap = args->wrap,
				    .color = args->color };
	struct rect box = { VALUE_OR(args->area.x, 0), VALUE_OR(args->area.y, 0),
			    VALUE_OR(args->area.w, TEXT_UNBOUNDED),
			    VALUE_OR(args->area.h, TEXT_UNBOUNDED) };
	struct size size;

	if (fonts_require(call->scene->config->fonts, args->font, &style.font, call->problem) < 0)
		return -EINVAL;
	if (args->area.w.given)
		clear_box(&call->screen->canvas, box, args->text, &style);
	size = draw_text(&call->screen->canvas, box, args->text, &style);
	return answer_size(call, size.w, size.h);
}

int edit_image(const struct call *call)
{
	const struct image_args *args = &call->command->image;
	struct rect box = edit_area(call, &args->area), drawn;
	int err;

	if (args->format == IMAGE_RAW && !(args->area.w.given && args->area.h.given))
		return problem_set(call->problem, PROBLEM_BAD_FIELD, args->area.w.given ? "h" : "w",
				   "a raw image needs w and h, its size in dots");
	err = edit_decode_image(call, (struct image_source){ .data = args->data,
							     .format = args->format,
							     .at = { box.x, box.y },
							     .w = box.w,
							     .h = box.h,
							     .scale = args->scale,
							     .dither = args->dither,
							     .invert = args->invert });
	if (err < 0)
		return err;
	image_paint(call->edit->image, &call->screen->canvas, (struct point){ box.x, box.y });
	drawn = image_bounds(call->edit->image);
	return answer_size(call, drawn.w, drawn.h);
}

int edit_qr(const struct call *call)
{
	struct rect drawn;
	int err = draw_qr(&call->screen->canvas, &call->command->qr,
			  call->scene->config->module->look->negative, &drawn, call->problem);

	return err < 0 ? err : answer_size(call, drawn.w, drawn.h);
}
