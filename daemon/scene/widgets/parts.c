#include "daemon/scene/widgets/parts.h"

#include <sys/param.h>

#include "daemon/scene/widgets/caption.h"
#include "daemon/scene/widgets/figures.h"
#include "daemon/scene/widgets/reading.h"

/* A box has a border if something can lie within it, and a gap as well if it is roomy. */
#define BORDER_MIN_DOTS 3
#define GAP_MIN_DOTS 6
#define PADDING_DOTS 2

enum role widget_role(const struct widget *widget)
{
	return widget->kind->role(widget);
}

static bool wants_border(const struct widget *widget)
{
	return VALUE_OR(widget->args.border, widget->kind->is_chart);
}

static bool is_one_line(const struct widget *widget)
{
	return widget->kind == &label_kind || widget->kind == &clock_kind;
}

static bool has_figures(const struct widget *widget)
{
	return widget->kind->is_chart && has_unit_or_decimals(&widget->args);
}

/* In a layout, inverted text keeps clear of the edges. A line has its own blank row below. */
static struct size padding(const struct widget *widget, const struct placement *placement)
{
	if (wants_border(widget) && !widget->kind->is_chart)
		return (struct size){ 2 * PADDING_DOTS, 2 * PADDING_DOTS };
	if (placement->by_layout && widget->args.invert.value)
		return (struct size){ 2 * PADDING_DOTS, 1 };
	return (struct size){ 0 };
}

/* Between the body and what stands beside it. */
static int gap_beside(int width, const struct placement *placement)
{
	return width ? MAX(font_width(placement->caption_font) * 2 / 3, 2) : 0;
}

/* The width that figures take from the line of a caption above. */
static int heading_figures_width(const struct placement *placement)
{
	return placement->figures_below ? 0 : placement->figures_w;
}

/* The height that figures below take from the body. */
static int footing_height(const struct widget *widget, const struct placement *placement)
{
	struct text_style style = widget_style(widget, placement);

	return placement->figures_below && placement->figures_w ? 1 + line_height(&style) : 0;
}

/* The height that a caption above and figures take from the body. */
static int heading_height(const struct widget *widget, const struct placement *placement, int width)
{
	struct text_style style = widget_style(widget, placement);
	int figures_w = heading_figures_width(placement);
	int height = caption_size(widget, placement,
				  width - figures_w - gap_beside(figures_w, placement))
			     .h;

	height = MAX(height, figures_w ? line_height(&style) : 0);
	return height + (height && widget->kind->is_chart);
}

static struct size add_parts(const struct widget *widget, const struct placement *placement,
			     struct size body, int width)
{
	struct text_style style = widget_style(widget, placement);
	struct size pad = padding(widget, placement);
	int caption_w = placement->caption_w, figures_w = placement->figures_w;
	int sides = caption_w + figures_w;

	if (placement->caption_above) {
		sides += caption_w ? gap_beside(figures_w, placement) : 0;
		sides = placement->figures_below ? MAX(caption_w, figures_w) : sides;
		body.h += heading_height(widget, placement, width) +
			  footing_height(widget, placement);
		return (struct size){ MAX(body.w, sides) + pad.w, body.h + pad.h };
	}
	body.w += sides + gap_beside(caption_w, placement) + gap_beside(figures_w, placement);
	body.h = MAX(body.h, caption_size(widget, placement, width).h);
	body.h = MAX(body.h, figures_w ? line_height(&style) : 0);
	return (struct size){ body.w + pad.w, body.h + pad.h };
}

struct needs widget_measure(const struct widget *widget, struct placement *placement,
			    struct size glass)
{
	struct text_style style = widget_style(widget, placement);
	int figures_w = has_figures(widget) ? figures_width(widget, &style) : 0;
	struct needs body;

	glass.w -= padding(widget, placement).w;
	body = widget->kind->measure(widget, &style, glass);
	placement->figures_w = figures_w;
	figures_w = heading_figures_width(placement);
	placement->caption_w = caption_size(widget, placement,
					    glass.w - figures_w - gap_beside(figures_w, placement))
				       .w;
	return (struct needs){ add_parts(widget, placement, body.bare, glass.w),
			       add_parts(widget, placement, body.least, glass.w),
			       add_parts(widget, placement, body.wanted, glass.w) };
}

/* Sets the border, and returns what lies within it and its gap. */
static struct rect take_border(const struct widget *widget, struct rect box, struct parts *parts)
{
	int margin = 1 + (MIN(box.w, box.h) >= GAP_MIN_DOTS);
	int line = is_one_line(widget) ? line_height(&widget->style) : 0;

	if (!wants_border(widget) || MIN(box.w, box.h) < BORDER_MIN_DOTS)
		return box;
	parts->border = box;
	/* Text would rather touch the border than be cut. */
	return rect_inset(box, margin, box.h - 2 * margin < line ? 1 : margin);
}

static struct rect take_padding(const struct widget *widget, struct parts *parts)
{
	struct rect box = widget_box(widget);
	struct size pad = padding(widget, &widget->placement);

	if (wants_border(widget) && !widget->kind->is_chart)
		return take_border(widget, box, parts);
	return (struct rect){ box.x + pad.w / 2, box.y + pad.h, MAX(box.w - pad.w, 0),
			      MAX(box.h - pad.h, 0) };
}

/* The most that its body can use. A bar is as high as the figures of its font. */
static int compact_height(const struct widget *widget, int width)
{
	const struct text_style given = widget_style(widget, &widget->placement);
	const struct text_style *style =
		line_height(&given) > line_height(&widget->style) ? &given : &widget->style;

	if (widget->kind->is_chart)
		return font_digit_rows(style->font).height * style->scale;
	if (widget->kind == &gauge_kind)
		return width * 7 / 8;
	if (widget->kind == &clock_kind)
		return widget->kind->measure(widget, style, (struct size){ width, 0 }).least.h;
	return style->wrap ? BITMAP_MAX_HEIGHT : MAX(line_height(style), widget->content.h);
}

static void split_above(const struct widget *widget, struct rect room, struct parts *parts)
{
	const struct placement *placement = &widget->placement;
	int heading = MIN(heading_height(widget, placement, room.w), room.h);
	int footing = MIN(footing_height(widget, placement), room.h - heading);
	int figures_w = MIN(heading_figures_width(placement), room.w);
	int text_h = heading - (heading && widget->kind->is_chart);
	int spare = placement->is_compact
			    ? MAX(room.h - heading - compact_height(widget, room.w), 0)
			    : 0;

	room.y += spare / 2;
	parts->figures = (struct rect){ room.x + room.w - figures_w, room.y, figures_w, text_h };
	if (placement->caption_w)
		parts->caption = (struct rect){
			room.x, room.y,
			MAX(room.w - figures_w - gap_beside(figures_w, placement), 0), text_h
		};
	parts->body = (struct rect){ room.x, room.y + heading, room.w,
				     room.h - heading - footing - spare };
	if (footing)
		parts->figures = (struct rect){ room.x, parts->body.y + parts->body.h + 1, room.w,
						footing - 1 };
}

static void split_beside(const struct widget *widget, struct rect room, struct parts *parts)
{
	const struct placement *placement = &widget->placement;
	const struct text_style *style = &widget->style;
	int figures_w = MIN(placement->figures_w, room.w);
	int right = MIN(figures_w + gap_beside(figures_w, placement), room.w);
	int caption_w = MIN(placement->caption_w, room.w - right);
	int left = MIN(caption_w + gap_beside(caption_w, placement), room.w - right);

	parts->caption = (struct rect){ room.x, room.y, caption_w, room.h };
	parts->figures = (struct rect){ room.x + room.w - figures_w, room.y, figures_w, room.h };
	parts->body = (struct rect){ room.x + left, room.y, room.w - left - right, room.h };
	if (placement->is_compact && widget->kind->is_chart && room.h >= line_height(style)) {
		parts->body.y = centred_top(room, line_height(style)) +
				font_digit_rows(style->font).top * style->scale;
		parts->body.h = compact_height(widget, room.w);
	}
}

struct parts parts_of(const struct widget *widget)
{
	struct parts parts = { 0 };
	struct rect room = take_padding(widget, &parts);

	if (widget->placement.caption_above)
		split_above(widget, room, &parts);
	else
		split_beside(widget, room, &parts);
	if (widget->kind->is_chart)
		parts.body = take_border(widget, parts.body, &parts);
	return parts;
}

bool parts_may_change_font(const struct widget *widget)
{
	return widget->placement.by_layout && !widget->args.font;
}

void parts_take_legible_font(struct widget *widget, const char *text)
{
	struct font *medium = fonts_find(widget->config->fonts, "medium");

	if (parts_may_change_font(widget) && line_height(&widget->style) < font_height(medium) &&
	    !font_can_show(widget->style.font, text) &&
	    parts_of(widget).body.h >= font_height(medium))
		widget->style.font = medium;
}

/* A title goes above where there is room. Beside the body, it leaves that what it needs. */
void parts_place_in_own_box(struct widget *widget)
{
	const struct area *area = &widget->args.area;
	struct placement *placement = &widget->placement;
	struct size size = { area->w.value, area->h.value };
	struct needs needs;

	*placement = (struct placement){
		.box = { area->x.value, area->y.value, size.w, size.h },
		.caption_font = widget_caption_font(widget),
	};
	if (!has_title(widget) && !widget->args.icon && !has_figures(widget))
		return;
	if (widget_role(widget) == ROLE_DIAL || widget_role(widget) == ROLE_IMAGE)
		placement->align = ALIGN_CENTER;
	placement->caption_above = has_title(widget) || widget_role(widget) > ROLE_BAR;
	needs = widget_measure(widget, placement, size);
	if (needs.bare.h > size.h) {
		placement->caption_above = false;
		needs = widget_measure(widget, placement, size);
	}
	placement->is_compact = placement->caption_above && widget_role(widget) <= ROLE_TEXT;
	if (!placement->caption_above && needs.bare.w > size.w)
		placement->caption_w =
			MIN(placement->caption_w,
			    MAX(placement->caption_w - (needs.bare.w - size.w), size.w / 2));
}
