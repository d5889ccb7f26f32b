#include "daemon/scene/widgets/menu_paint.h"

#include <assert.h>
#include <sys/param.h>

#include "daemon/scene/widgets/caption.h"
#include "daemon/scene/widgets/menu_row.h"

#define SCROLL_BAR_DOTS 3
#define LEAST_THUMB_DOTS 3
#define ROOMY_ROWS 5 /* In less, a heading takes as little as it can. */

/* A title is no larger than it must be, unless the menu has room to spare. */
static struct text_style heading_style(const struct widget *widget, const struct text_style *style,
				       const char *text, int room)
{
	struct text_style heading = { .font = style->font, .scale = 1, .ellipsis = true };
	struct font *small = fonts_find(widget->config->fonts, FONT_DEFAULT);

	if (widget->args.font)
		return heading;
	if (!font_can_show(small, text) && font_height(style->font) <= font_height(small))
		heading.font = fonts_find(widget->config->fonts, "medium");
	else if (room < ROOMY_ROWS * line_height(style) && font_can_show(small, text))
		heading.font = small;
	return heading;
}

static const char *title_of(const struct widget *widget)
{
	if (has_title(widget))
		return widget->args.title;
	return widget->args.icon && *widget->args.icon ? "" : NULL;
}

int menu_heading_height(const struct widget *widget, const struct text_style *style)
{
	const char *title = title_of(widget);

	return title ? font_height(heading_style(widget, style, title, 0).font) : 0;
}

/* The title, or the submenu that is open, and a rule beside it. Returns the height taken. */
static int paint_heading(const struct widget *widget, struct bitmap *bitmap, struct rect area)
{
	const struct menu_place *place = &widget->menu.place;
	const char *text = place->depth
				   ? place_item(place, widget->args.items, place->depth - 1)->text
				   : title_of(widget);
	struct text_style style = heading_style(widget, &widget->style, text ? text : "", area.h);
	struct digit_rows digits = font_digit_rows(style.font);
	int line = line_height(&style), rows = (area.h - line) / line_height(&widget->style);
	int spare = (area.h - line) % (line_height(&widget->style) + (rows > 2 ? ROW_GAP : 0));
	struct rect box = { area.x + ROW_MARGIN, area.y, 0, line };

	if (!text || rows < 1 + (place->depth > 0))
		return 0;
	if (place->depth) {
		box.x += menu_arrow_width(&style);
		menu_paint_arrow(bitmap, area, (struct point){ box.x - 1, box.y }, -1, &style);
		box.x += ROW_MARGIN + 1;
	} else if (widget->icon.icons && area.w > line + ROW_MARGIN) {
		icon_draw(&widget->icon, bitmap, (struct rect){ box.x, box.y, line, line });
		box.x += line + ROW_MARGIN;
	}
	box.w = MAX(area.x + area.w - box.x, 0);
	box.x += draw_text_within(bitmap, area, box, text, &style).w + ROW_MARGIN;
	box = (struct rect){ box.x, area.y + digits.top + digits.height / 2, area.w, 1 };
	draw_fill(bitmap, rect_intersect(box, area), COLOR_ON);
	return line + MIN(spare, ROW_GAP);
}

static void paint_scroll_bar(struct bitmap *bitmap, struct rect area, int first, int rows,
			     int count)
{
	struct rect thumb = { area.x + area.w - SCROLL_BAR_DOTS, area.y, SCROLL_BAR_DOTS, 0 };

	assert(count > 0 && rows < count);
	thumb.h = MAX(area.h * rows / count, LEAST_THUMB_DOTS);
	for (int y = area.y; y < area.y + area.h; y += 2)
		draw_fill(bitmap, rect_intersect((struct rect){ thumb.x + 1, y, 1, 1 }, area),
			  COLOR_ON);
	thumb.y += (area.h - thumb.h) * first / (count - rows);
	draw_fill(bitmap, rect_intersect(thumb, area), COLOR_ON);
}

/* From the top of one row to that of the next. Rows go without a gap only to show a second one. */
static int find_pitch(int line, int height, int count)
{
	int rows = height / (line + ROW_GAP);

	if (rows < 2)
		rows = height / line;
	rows = MAX(MIN(rows, count), 1);
	return MAX(MIN(height / rows, line + ROW_GAP + 1), line);
}

int64_t menu_paint(const struct widget *widget, struct bitmap *bitmap, struct rect area,
		   struct moment now)
{
	const struct menu_place *place = &widget->menu.place;
	struct menu_items items = place_level(place, widget->args.items, place->depth);
	int heading = paint_heading(widget, bitmap, area), line = line_height(&widget->style);
	struct rect list = { area.x, area.y + heading, area.w, area.h - heading };
	int count = (int)items.count, pitch = find_pitch(line, list.h, count);
	int rows = MIN(MAX(list.h / pitch, 1), count), selected = place->rows[place->depth];
	int first = MAX(MIN(selected - (rows - 1) / 2, count - rows), 0);
	struct menu_row row = { widget, .bitmap = bitmap, .window = area };
	int64_t changes_ms = NEVER;

	if (!count) {
		draw_text_within(bitmap, area, rect_inset(list, ROW_MARGIN, 0), NO_VALUE_TEXT,
				 &widget->style);
		return NEVER;
	}
	if (rows < count) {
		paint_scroll_bar(bitmap, list, first, rows, count);
		list.w -= SCROLL_BAR_DOTS + ROW_MARGIN;
	}
	for (int i = 0; i < rows; i++) {
		int64_t row_ms;

		row.item = &items.at[first + i];
		row.is_selected = first + i == selected;
		row.bar = (struct rect){ list.x, list.y + i * pitch, list.w, pitch };
		row.line = (struct rect){ list.x + ROW_MARGIN, centred_top(row.bar, line),
					  list.w - 2 * ROW_MARGIN, line };
		row_ms = menu_row_paint(&row, now);
		changes_ms = MIN(changes_ms, row_ms);
	}
	return changes_ms;
}
