/* Rows of cells, in columns that fit their content. */
#include <string.h>
#include <sys/param.h>

#include "daemon/scene/widgets/figures.h"
#include "daemon/scene/widgets/lines.h"
#include "daemon/scene/widgets/parts.h"
#include "daemon/scene/widgets/reading.h"

#define TURN_MS 4000
#define RULE_DOTS 2 /* Below the header, with its gap. */
#define LEAST_TEXT_LETTERS 2
#define LEGIBLE_TEXT_LETTERS 8
#define KEPT_PLACES 2

struct columns {
	int count, gap;
	int w[LIMIT_TABLE_COLUMNS];
	int rounded_w[LIMIT_TABLE_COLUMNS]; /* Of its numbers with up to KEPT_PLACES. */
	int whole_w[LIMIT_TABLE_COLUMNS];   /* And with none. */
	bool of_numbers[LIMIT_TABLE_COLUMNS];
};

/* A row that is no list is one cell. */
static size_t cell_count(const struct value *row)
{
	return row->items ? row->count : 1;
}

static const char *cell_text(const struct value *row, size_t column)
{
	const struct value *cell = row->items ? &row->items[column] : row;

	return cell->text ? cell->text : NO_VALUE_TEXT;
}

static int check_rows(struct widget_draft *draft)
{
	const struct value *table = &draft->widget.args.value;
	size_t bytes = 0;

	if (table->text)
		return widget_refuse_value(
			draft, PROBLEM_BAD_FIELD,
			"is \"%.40s\"; expected a list of rows, as [[\"a\",1],[\"b\",2]]",
			table->text);
	if (table->count > LIMIT_TABLE_ROWS)
		return widget_refuse_value(draft, PROBLEM_TOO_LARGE,
					   "has %zu rows; the limit is %d", table->count,
					   LIMIT_TABLE_ROWS);
	for (size_t i = 0; i < table->count; i++) {
		const struct value *row = &table->items[i];

		if (cell_count(row) > LIMIT_TABLE_COLUMNS)
			return widget_refuse_value(draft, PROBLEM_TOO_LARGE,
						   "has a row of %zu cells; the limit is %d",
						   row->count, LIMIT_TABLE_COLUMNS);
		for (size_t column = 0; column < cell_count(row); column++)
			bytes += strlen(cell_text(row, column));
	}
	if (bytes > LIMIT_TABLE_BYTES)
		return widget_refuse_value(draft, PROBLEM_TOO_LARGE,
					   "has %zu bytes of text; the limit is %d", bytes,
					   LIMIT_TABLE_BYTES);
	return 0;
}

static int width_of(const struct widget *widget, const char *text)
{
	return measure_text(text, TEXT_UNBOUNDED, &widget->style).w;
}

static void measure_columns(struct widget *widget)
{
	const struct value *table = &widget->args.value;

	memset(widget->column_w, 0, sizeof(widget->column_w));
	for (size_t i = 0; i < table->count; i++) {
		for (size_t column = 0; column < cell_count(&table->items[i]); column++) {
			int w = width_of(widget, cell_text(&table->items[i], column));

			widget->column_w[column] = MAX(widget->column_w[column], MIN(w, INT16_MAX));
		}
	}
}

static int header_rows(const struct widget *widget)
{
	return widget->args.header.value && widget->args.value.count;
}

/* Of a number and at most one word, as in "2 min", what follows the number. Else NULL. */
static const char *unit_of(const char *text)
{
	const char *unit = decimal_end(text), *rest;

	if (!unit || unit - text >= FIGURES_BYTES || strpbrk(unit, "0123456789"))
		return NULL;
	rest = unit + strspn(unit, " ");
	rest += strcspn(rest, " ");
	return rest[strspn(rest, " ")] ? NULL : unit;
}

/* Of a number with its unit, if it keeps no more than so many places. */
static int rounded_width(const struct widget *widget, const char *text, const char *unit,
			 int places)
{
	char number[FIGURES_BYTES];
	size_t letters = unit - text;

	if (decimal_round(text, places, number, sizeof(number)))
		letters = MIN(letters, strlen(number));
	return (int)letters * letter_width(&widget->style) + (*unit ? width_of(widget, unit) : 0);
}

/* A word among numbers, such as "Due" or "unavailable", does not make them text. */
static struct columns find_columns(const struct widget *widget)
{
	const struct value *table = &widget->args.value;
	struct columns columns = { .gap = letter_width(&widget->style) };
	int more_numbers[LIMIT_TABLE_COLUMNS] = { 0 };

	for (size_t i = 0; i < table->count; i++) {
		const struct value *row = &table->items[i];

		columns.count = MAX(columns.count, (int)cell_count(row));
		for (size_t column = 0; column < cell_count(row) && (int)i >= header_rows(widget);
		     column++) {
			const char *text = cell_text(row, column), *unit = unit_of(text);
			int rounded_w, whole_w;

			if (!unit) {
				more_numbers[column] -=
					!spells_no_value(text) && strcmp(text, NO_VALUE_TEXT) != 0;
				continue;
			}
			more_numbers[column]++;
			rounded_w = rounded_width(widget, text, unit, KEPT_PLACES);
			whole_w = rounded_width(widget, text, unit, 0);
			columns.rounded_w[column] = MAX(columns.rounded_w[column], rounded_w);
			columns.whole_w[column] = MAX(columns.whole_w[column], whole_w);
		}
	}
	for (int column = 0; column < columns.count; column++) {
		columns.w[column] = MIN(widget->column_w[column], BITMAP_MAX_WIDTH);
		columns.of_numbers[column] = columns.whole_w[column] && more_numbers[column] >= 0;
	}
	return columns;
}

/* Whether it has room for its numbers, and for enough of its text to tell rows apart. */
static bool is_legible(const struct widget *widget)
{
	struct columns columns = find_columns(widget);
	int letter = columns.gap, width = -columns.gap;

	for (int column = 0; column < columns.count; column++)
		width += columns.gap +
			 (columns.of_numbers[column]
				  ? columns.rounded_w[column]
				  : MIN(columns.w[column], LEGIBLE_TEXT_LETTERS * letter));
	return width <= parts_of(widget).body.w;
}

/* Whether it is only being laid out again, to the same effect. */
static bool keeps_room(const struct widget_draft *draft)
{
	const struct widget *old = draft->old, *widget = &draft->widget;

	return old && draft->change->placement && !draft->change->replaces &&
	       old->placement.font == widget->placement.font &&
	       parts_of(old).body.w == parts_of(widget).body.w &&
	       parts_of(old).body.h == parts_of(widget).body.h;
}

static int prepare(struct widget_draft *draft)
{
	struct widget *widget = &draft->widget;
	const struct value *table = &widget->args.value;
	const struct widget *old = draft->old;
	int err = check_rows(draft);
	struct text_style smaller = widget->style;
	const struct font *measured;

	if (err < 0)
		return err;
	/* New values must not keep the later rows from their turn. */
	if (old && widget_was_set(old))
		widget->since_ms = old->since_ms;
	if (keeps_room(draft))
		widget->style.font = old->style.font;
	if (old && !value_is_given(&draft->change->args->value) &&
	    old->style.font == widget->style.font && old->style.scale == widget->style.scale)
		memcpy(widget->column_w, old->column_w, sizeof(widget->column_w));
	else
		measure_columns(widget);
	if (keeps_room(draft))
		return 0;

	measured = widget->style.font;
	if (parts_may_change_font(widget) && figures_take_smaller_font(&smaller, widget) &&
	    !is_legible(widget))
		widget->style = smaller;
	for (size_t i = 0; i < table->count; i++)
		for (size_t column = 0; column < cell_count(&table->items[i]); column++)
			parts_take_legible_font(widget, cell_text(&table->items[i], column));
	if (widget->style.font != measured)
		measure_columns(widget);
	return 0;
}

/* The widest of those that exceed their least; or -1. */
static int widest(const struct columns *columns, const int *least_w)
{
	int found = -1;

	for (int column = 0; column < columns->count; column++)
		if (columns->w[column] > least_w[column] &&
		    (found < 0 || columns->w[column] > columns->w[found]))
			found = column;
	return found;
}

/* What columns give up, in turn. Words among numbers, and places beyond two, go with the text. */
enum loss { LOSES_TEXT, LOSES_DECIMALS, LOSES_NUMBERS, LOSES_ALL };

static int least_width(const struct columns *columns, int column, enum loss loss)
{
	if (!columns->of_numbers[column])
		return loss == LOSES_ALL ? 0 : LEAST_TEXT_LETTERS * columns->gap;
	if (loss == LOSES_TEXT)
		return columns->rounded_w[column];
	return loss == LOSES_DECIMALS ? columns->whole_w[column] : 0;
}

/* The widest text takes what is spare, and gives what is lacking. Whole numbers give last. */
static void fit_columns(struct columns *columns, int width)
{
	int excess = -width - columns->gap, column, least_w[LIMIT_TABLE_COLUMNS];

	for (column = 0; column < columns->count; column++)
		excess += columns->w[column] + columns->gap;
	for (enum loss loss = LOSES_TEXT; loss <= LOSES_ALL; loss++) {
		for (column = 0; column < columns->count; column++)
			least_w[column] = least_width(columns, column, loss);
		for (; excess > 0 && (column = widest(columns, least_w)) >= 0; excess--)
			columns->w[column]--;
	}
	if (excess >= 0)
		return;
	for (column = 0; column < columns->count; column++)
		least_w[column] = columns->of_numbers[column] ? BITMAP_MAX_WIDTH : 0;
	column = widest(columns, least_w);
	if (column >= 0)
		columns->w[column] -= excess;
	else if (columns->count > 1)
		columns->gap -= excess / (columns->count - 1);
}

/* A number is fitted as a reading is. Only its unit may be cut, and only to save it from ###. */
static void paint_cell(const struct widget *widget, struct bitmap *bitmap, struct rect box,
		       const char *text, const struct text_style *style)
{
	const char *unit = unit_of(text);
	char number[FIGURES_BYTES];
	struct widget reading;

	if (!unit || (rounded_width(widget, text, unit, 0) > box.w &&
		      (unit - text + 1) * letter_width(style) <= box.w)) {
		draw_text_within(bitmap, box, box, text, style);
		return;
	}
	*(char *)mempcpy(number, text, unit - text) = '\0';
	reading = *widget;
	reading.args.unit = unit;
	figures_paint(&reading, number, bitmap, box, style->align);
}

static void paint_row(const struct widget *widget, struct bitmap *bitmap, struct rect area,
		      const struct columns *columns, const struct value *row, int y)
{
	struct text_style style = widget->style;
	struct rect box = { area.x, y, 0, line_height(&style) };

	style.ellipsis = true;
	for (size_t column = 0; column < cell_count(row); column++, box.x += box.w + columns->gap) {
		box.w = columns->w[column];
		style.align = columns->of_numbers[column] ? ALIGN_RIGHT : ALIGN_LEFT;
		paint_cell(widget, bitmap, rect_intersect(box, area), cell_text(row, column),
			   &style);
	}
}

static int64_t paint(const struct widget *widget, struct bitmap *bitmap, struct rect area,
		     struct moment now)
{
	const struct value *table = &widget->args.value;
	int line = line_height(&widget->style), room = MAX(area.h / line, 1);
	int header = room > 1 && header_rows(widget), body = (int)table->count - header;
	int rows = MAX(MIN(room, (int)table->count), 1), spare = MAX(area.h - rows * line, 0);
	int rule = MIN(spare, RULE_DOTS * header),
	    pitch = line + MIN((spare - rule) / rows, line / 2);
	int turns = MAX(howmany(body, room - header), 1);
	int64_t since_ms = MAX(widget->since_ms, now.turn_ms);
	int64_t turn = MAX(now.ms - since_ms, 0) / TURN_MS;
	/* Each time that its page comes round it starts further on, as that may be for one turn
	 * only. */
	int64_t skipped = since_ms > widget->since_ms ? now.round : 0;
	int first = (int)((skipped + turn) % turns) * (room - header),
	    y = area.y + (pitch - line) / 2;
	struct columns columns = find_columns(widget);

	if (lines_paint_lack(widget, bitmap, area, now.ms))
		return NEVER;
	fit_columns(&columns, area.w);
	if (header) {
		paint_row(widget, bitmap, area, &columns, table->items, y);
		/* With no room of its own, the rule is dotted, to keep apart from the letters. */
		for (int x = area.x; x < area.x + area.w; x += rule == RULE_DOTS ? 1 : 2)
			draw_fill(bitmap, (struct rect){ x, y + line - !rule, 1, 1 }, COLOR_ON);
		y += pitch + rule;
	}
	for (int i = first; i < MIN(first + room - header, body); i++, y += pitch)
		paint_row(widget, bitmap, area, &columns, &table->items[header + i], y);
	return turns > 1 ? since_ms + (turn + 1) * TURN_MS : NEVER;
}

static struct needs measure(const struct widget *widget, const struct text_style *style,
			    struct size glass)
{
	struct needs needs = lines_measure(style, 2 + widget->args.header.value);

	(void)glass;
	needs.least.h += RULE_DOTS * widget->args.header.value;
	needs.wanted.h += RULE_DOTS * widget->args.header.value;
	return needs;
}

const struct widget_kind table_kind = {
	.prepare = prepare,
	.paint = paint,
	.role = lines_role,
	.measure = measure,
};
