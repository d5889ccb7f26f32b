#include "daemon/scene/widgets/caption.h"

#include <sys/param.h>

#define MAX_ICON_SIDE 32

struct font *widget_caption_font(const struct widget *widget)
{
	struct font *small = fonts_find(widget->config->fonts, FONT_DEFAULT);

	if (!has_title(widget) || font_can_show(small, widget->args.title))
		return small;
	return fonts_find(widget->config->fonts, "medium");
}

static struct text_style title_style(const struct placement *placement)
{
	return (struct text_style){ .font = placement->caption_font,
				    .scale = 1,
				    .wrap = placement->caption_above,
				    .ellipsis = true };
}

/* It is as high as the title. With none, it goes with the value that it stands beside. */
static int icon_side(const struct widget *widget, const struct placement *placement)
{
	struct text_style value = widget_style(widget, placement);
	int side = font_height(placement->caption_font);

	if (!widget->args.icon || !*widget->args.icon)
		return 0;
	if (!has_title(widget) && !placement->caption_above)
		side = MIN(line_height(&value), MAX_ICON_SIDE);
	return MAX(side, icon_least_side(&widget->icon));
}

static int icon_gap(int side)
{
	return side ? side / 8 + 1 : 0;
}

struct size caption_size(const struct widget *widget, const struct placement *placement, int width)
{
	struct text_style style = title_style(placement);
	int side = icon_side(widget, placement), indent = side + icon_gap(side);
	struct size title;

	if (widget->kind->has_own_caption)
		return (struct size){ 0 };
	if (!has_title(widget))
		return (struct size){ side, side };
	title = measure_text(widget->args.title, MAX(width - indent, 1), &style);
	title.h = MIN(title.h, MAX(placement->title_lines, 1) * line_height(&style));
	return (struct size){ indent + title.w, MAX(title.h, side) };
}

/* Beside text, a title stands on the same baseline. */
static int title_top(const struct widget *widget, struct rect area, int height)
{
	const struct placement *placement = &widget->placement;
	const struct text_style *value = &widget->style;
	int top = centred_top(area, line_height(value)) + font_ascent(value->font) * value->scale -
		  font_ascent(placement->caption_font);

	if (placement->caption_above || widget->args.icon || top < area.y ||
	    top + height > area.y + area.h)
		return centred_top(area, height);
	return top;
}

void caption_paint(const struct widget *widget, struct bitmap *bitmap, struct rect area)
{
	const struct placement *placement = &widget->placement;
	struct text_style style = title_style(placement);
	struct size size = caption_size(widget, placement, area.w);
	int side = MIN(icon_side(widget, placement), MIN(area.w, area.h));
	int spare = placement->caption_above ? MAX(area.w - size.w, 0) : 0;
	struct rect box = area;

	/* Above the value, it is aligned as that is. */
	if (widget->style.align != ALIGN_LEFT &&
	    (!placement->figures_w || placement->figures_below))
		box.x += widget->style.align == ALIGN_CENTER ? spare / 2 : spare;
	if (side)
		icon_draw(&widget->icon, bitmap,
			  (struct rect){ box.x, centred_top(area, side), side, side });
	if (!has_title(widget))
		return;
	box.x += side + icon_gap(side);
	box.w = area.x + area.w - box.x;
	if (box.w <= 0)
		return;
	box.h = MIN(measure_text_height(widget->args.title, box.w, &style),
		    MAX(area.h, line_height(&style)));
	box.y = title_top(widget, area, box.h);
	draw_text_within(bitmap, area, box, widget->args.title, &style);
}
