/* Items to choose from with keys. */
#include <assert.h>
#include <string.h>
#include <sys/param.h>

#include "daemon/scene/widgets/lines.h"
#include "daemon/scene/widgets/menu_paint.h"
#include "daemon/scene/widgets/parts.h"

#define LEAST_ROWS 2
#define LEAST_LETTERS 12
#define WANTED_LETTERS 18

static bool can_show(struct font *font, struct menu_items items)
{
	for (size_t row = 0; row < items.count; row++) {
		const struct menu_item *item = &items.at[row];

		if (!font_can_show(font, item->text) || !can_show(font, item->items))
			return false;
		for (size_t i = 0; i < item->choices.count; i++)
			if (!font_can_show(font, item->choices.at[i]))
				return false;
	}
	return true;
}

/* Of items with the same id, the one in the same row is preferred. Returns -ENOENT for none. */
static int find_row(struct menu_items items, const struct menu_item *like, int row)
{
	if (like && row < (int)items.count && strcmp(item_id(&items.at[row]), item_id(like)) == 0)
		return row;
	for (size_t i = 0; like && i < items.count; i++)
		if (strcmp(item_id(&items.at[i]), item_id(like)) == 0)
			return (int)i;
	return -ENOENT;
}

/* The place among new items that the ids lead to, as far as they do. */
static struct menu_place follow(const struct widget *old, struct menu_items level)
{
	const struct menu_place *was = &old->menu.place;
	struct menu_place place = { 0 };

	for (;; place.depth++) {
		const struct menu_item *before = place_item(was, old->args.items, place.depth),
				       *item;
		int row = find_row(level, before, was->rows[place.depth]);

		if (row < 0)
			return place;
		place.rows[place.depth] = row;
		item = &level.at[row];
		if (item_kind(item) != item_kind(before))
			return place;
		if (place.depth == was->depth) {
			place.setting = was->setting;
			place.is_editing = was->is_editing &&
					   was->setting >= item_range(item).min &&
					   was->setting <= item_range(item).max;
			return place;
		}
		level = item->items;
	}
}

static struct menu_place place_at_cursor(const struct widget_args *args)
{
	int row = args->cursor.row.value;

	assert(row < (int)args->items.count);
	return (struct menu_place){ .rows = { row },
				    .is_editing = args->cursor.is_editing,
				    .setting = item_setting(&args->items.at[row]) };
}

static int prepare(struct widget_draft *draft)
{
	struct widget *widget = &draft->widget;
	struct font *medium = fonts_find(widget->config->fonts, "medium");
	struct menu_items items = widget->args.items;
	const struct widget *old = draft->old;

	if (old && items.at == old->args.items.at) {
		widget->menu = old->menu;
	} else {
		int err = items_check(items, draft->problem);

		if (err < 0)
			return err;
		if (old)
			widget->menu.place = follow(old, items);
		widget->menu.needs_large_font =
			!can_show(fonts_find(widget->config->fonts, FONT_DEFAULT), items);
	}
	if (draft->change->args->cursor.row.given)
		widget->menu.place = place_at_cursor(draft->change->args);
	/* Text that moves starts again in another row, and not when the same items come again. */
	if (old && old->menu.place.rows[0] == widget->menu.place.rows[0])
		widget->since_ms = old->since_ms;
	if (widget->menu.needs_large_font && !widget->args.font &&
	    line_height(&widget->style) < font_height(medium) &&
	    parts_of(widget).body.h >= font_height(medium))
		widget->style.font = medium;
	widget->style.align = ALIGN_LEFT;
	return 0;
}

static struct needs measure(const struct widget *widget, const struct text_style *style,
			    struct size glass)
{
	struct needs needs = lines_measure(style, LEAST_ROWS);

	(void)glass;
	needs.least.w = LEAST_LETTERS * letter_width(style);
	needs.wanted.w = WANTED_LETTERS * letter_width(style);
	needs.least.h += LEAST_ROWS * ROW_GAP + menu_heading_height(widget, style);
	needs.wanted.h += menu_heading_height(widget, style);
	return needs;
}

const struct widget_kind menu_kind = {
	.has_own_caption = true,
	.prepare = prepare,
	.paint = menu_paint,
	.role = lines_role,
	.measure = measure,
};
