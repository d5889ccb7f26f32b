#include "daemon/scene/widgets/menu_row.h"

#include <math.h>
#include <sys/param.h>

#include "daemon/scene/widgets/motion.h"
#include "daemon/scene/widgets/reading.h"

#define LEAST_TRACK_LETTERS 3
#define MOST_TRACK_LETTERS 10

static void fill(const struct menu_row *row, struct rect dots, enum color color)
{
	draw_fill(row->bitmap, rect_intersect(dots, row->window), color);
}

/* Fills all of it but the dot in each corner. */
static void fill_rounded(const struct menu_row *row, struct rect dots, enum color color)
{
	fill(row, rect_inset(dots, 0, 1), color);
	fill(row, (struct rect){ dots.x + 1, dots.y, dots.w - 2, 1 }, color);
	fill(row, (struct rect){ dots.x + 1, dots.y + dots.h - 1, dots.w - 2, 1 }, color);
}

int menu_arrow_width(const struct text_style *style)
{
	return MAX(font_digit_rows(style->font).height / 2, 2);
}

void menu_paint_arrow(struct bitmap *bitmap, struct rect window, struct point at, int step,
		      const struct text_style *style)
{
	struct digit_rows digits = font_digit_rows(style->font);
	int width = menu_arrow_width(style), middle = at.y + digits.top + digits.height / 2;

	for (int i = 0; i < width; i++) {
		int reach = width - 1 - i;
		struct rect column = { at.x + step * i, middle - reach, 1, 2 * reach + 1 };

		draw_fill(bitmap, rect_intersect(column, window), COLOR_ON);
	}
}

static int text_width(const struct menu_row *row, const char *text)
{
	return measure_text(text, TEXT_UNBOUNDED, &row->widget->style).w;
}

/* The part of the line that digits ink, from x on. */
static struct rect digit_band(const struct menu_row *row, int x, int w)
{
	struct digit_rows digits = font_digit_rows(row->widget->style.font);

	return (struct rect){ x, row->line.y + digits.top, w, digits.height };
}

/* Text that is too long moves to and fro in the row that is selected, and is cut in the others. */
static int64_t paint_text(const struct menu_row *row, const char *text, int x, int w,
			  struct moment now)
{
	struct text_style style = row->widget->style;
	struct rect box = { x, row->line.y, MAX(w, 0), row->line.h };
	struct rect window = rect_intersect(box, row->window);
	struct motion motion = { .changes_ms = NEVER };
	int excess = text_width(row, text) - box.w;

	style.ellipsis = !row->is_selected;
	if (excess > 0 && row->is_selected && window.w) {
		motion = motion_at(excess, DEFAULT_SPEED, true,
				   MAX(row->widget->since_ms, now.turn_ms), now.ms);
		box.x -= text_is_right_to_left(text) ? excess - motion.offset : motion.offset;
		box.w += excess;
	}
	draw_text_within(row->bitmap, window, box, text, &style);
	return motion.changes_ms;
}

/* A box with a dot in it, which reads the same when the row is highlighted. Returns its width. */
static int paint_switch(const struct menu_row *row)
{
	struct rect box = digit_band(row, 0, 0);
	int inset = box.h > 5 ? 2 : 1;

	box.w = box.h;
	box.x = row->line.x + row->line.w - box.w;
	fill(row, box, COLOR_ON);
	fill(row, rect_inset(box, 1, 1), COLOR_OFF);
	if (row->item->on.value)
		fill(row, rect_inset(box, inset, inset), COLOR_ON);
	return box.w;
}

/* A value gives way to the item's text, down to half of the room. */
static int value_width(const struct menu_row *row, const char *value, int room)
{
	int spare = room - text_width(row, row->item->text) - letter_width(&row->widget->style);

	return MAX(MIN(text_width(row, value), MAX(spare, room / 2)), 0);
}

/* Where a number lies in its range, if there is room for that to the left of x. */
static void paint_track(const struct menu_row *row, int x)
{
	struct setting_range range = item_range(row->item);
	int letter = letter_width(&row->widget->style);
	int w = MIN(x - row->line.x - text_width(row, row->item->text) - letter,
		    MOST_TRACK_LETTERS * letter);
	struct rect track = digit_band(row, x - w, w), done = rect_inset(track, 0, track.h / 4);

	if (w < LEAST_TRACK_LETTERS * letter || range.min == range.max)
		return;
	done.w = (int)lround(w * range_fraction((struct range){ range.min, range.max },
						row->widget->menu.place.setting));
	for (int i = w - 1; i >= 0; i -= 2)
		fill(row, (struct rect){ track.x + i, track.y + track.h / 2, 1, 1 }, COLOR_ON);
	fill(row, done, COLOR_ON);
}

/* A number has the room of its widest, so that nothing shifts while it changes. */
static int editor_width(const struct menu_row *row, const char *value)
{
	struct setting_range range = item_range(row->item);
	char number[DECIMAL_SPELT_BYTES];
	int low, high;

	if (row->item->choices.at)
		return text_width(row, value);
	low = text_width(row, item_spell(row->item, range.min, number));
	high = text_width(row, item_spell(row->item, range.max, number));
	return MAX(low, high);
}

/* The value alone is highlighted, with an arrow on each side to which it can still go. */
static int64_t paint_editor(const struct menu_row *row, struct moment now)
{
	const struct text_style *style = &row->widget->style;
	struct setting_range range = item_range(row->item);
	double setting = row->widget->menu.place.setting;
	char number[DECIMAL_SPELT_BYTES];
	const char *value = item_spell(row->item, setting, number);
	int side = menu_arrow_width(style) + ROW_MARGIN, right = row->line.x + row->line.w;
	int w = MAX(MIN(editor_width(row, value), row->line.w * 2 / 3 - 2 * side), 0);
	int x = right - side - w, left = x - side - ROW_MARGIN;
	int indent = MAX(w - text_width(row, value) + 1, 0) / 2;
	struct menu_row still = *row;
	int64_t changes_ms = paint_text(row, value, x + indent, w - indent, now);

	if (setting > range.min)
		menu_paint_arrow(row->bitmap, row->window,
				 (struct point){ x - ROW_MARGIN - 1, row->line.y }, -1, style);
	if (setting < range.max)
		menu_paint_arrow(row->bitmap, row->window,
				 (struct point){ x + w + ROW_MARGIN, row->line.y }, 1, style);
	fill_rounded(row, (struct rect){ left, row->bar.y, right + ROW_MARGIN - left, row->bar.h },
		     COLOR_INVERT);
	still.is_selected = false;
	paint_text(&still, row->item->text, row->line.x, left - ROW_MARGIN - row->line.x, now);
	if (!row->item->choices.at)
		paint_track(row, left - 2 * ROW_MARGIN);
	return changes_ms;
}

int64_t menu_row_paint(const struct menu_row *row, struct moment now)
{
	const struct text_style *style = &row->widget->style;
	enum item_kind kind = item_kind(row->item);
	int right = row->line.x + row->line.w, taken = 0;
	int64_t value_ms = NEVER, text_ms;

	if (row->is_selected && row->widget->menu.place.is_editing)
		return paint_editor(row, now);
	if (kind == ITEM_SUBMENU) {
		taken = menu_arrow_width(style);
		menu_paint_arrow(row->bitmap, row->window,
				 (struct point){ right - taken, row->line.y }, 1, style);
	} else if (kind == ITEM_SWITCH) {
		taken = paint_switch(row);
	} else if (kind != ITEM_ACTION) {
		char number[DECIMAL_SPELT_BYTES];
		const char *value = item_spell(row->item, item_setting(row->item), number);

		taken = value_width(row, value, row->line.w);
		value_ms = paint_text(row, value, right - taken, taken, now);
	}
	if (taken)
		taken += letter_width(style) * 2 / 3;
	text_ms = paint_text(row, row->item->text, row->line.x, row->line.w - taken, now);
	if (row->is_selected)
		fill_rounded(row, row->bar, COLOR_INVERT);
	return MIN(value_ms, text_ms);
}
