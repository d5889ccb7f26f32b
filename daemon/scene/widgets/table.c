/* Rows of cells, in columns that fit their content. */
#include <string.h>
#include <sys/param.h>

#include "daemon/scene/widgets/figures.h"
#include "daemon/scene/widgets/lines.h"
#include "daemon/scene/widgets/parts.h"
#include "daemon/scene/widgets/reading.h"

#define TURN_MS 4000 /* Not a screen's 5 s, or the same rows might show at each of its turns. */
#define RULE_DOTS 2  /* Below the header, with its gap. */
#define LEAST_TEXT_LETTERS 2

struct columns {
	int count, gap;
	int w[LIMIT_TABLE_COLUMNS];
	int whole_w[LIMIT_TABLE_COLUMNS]; /* Of its numbers without their decimals. */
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

static void measure_columns(struct widget *widget)
{
	const struct value *table = &widget->args.value;

	for (size_t i = 0; i < table->count; i++) {
		for (size_t column = 0; column < cell_count(&table->items[i]); column++) {
			int w = measure_text(cell_text(&table->items[i], column), TEXT_UNBOUNDED,
					     &widget->style)
					.w;

			widget->column_w[column] = MAX(widget->column_w[column], MIN(w, INT16_MAX));
		}
	}
}

static int prepare(struct widget_draft *draft)
{
	struct widget *widget = &draft->widget;
	const struct value *table = &widget->args.value;
	const struct widget *old = draft->old;
	int err = check_rows(draft);

	if (err < 0)
		return err;
	for (size_t i = 0; i < table->count; i++)
		for (size_t column = 0; column < cell_count(&table->items[i]); column++)
			parts_take_legible_font(widget, cell_text(&table->items[i], column));
	/* New values must not keep the later rows from their turn. */
	if (old && widget_was_set(old))
		widget->since_ms = old->since_ms;
	if (old && !value_is_given(&draft->change->args->value) &&
	    old->style.font == widget->style.font && old->style.scale == widget->style.scale)
		memcpy(widget->column_w, old->column_w, sizeof(widget->column_w));
	else
		measure_columns(widget);
	return 0;
}

static int header_rows(const struct widget *widget)
{
	return widget->args.header.value && widget->args.value.count;
}

/* A number, perhaps with a unit, as in "2 min". */
static bool is_quantity(const char *text)
{
	const char *end = decimal_end(text);

	return end && !strpbrk(end, "0123456789");
}

/* One that has a unit cannot be rounded. */
static int whole_letters(const char *quantity)
{
	char whole[FIGURES_BYTES];

	if (spells_number(quantity) && decimal_round(quantity, 0, whole, sizeof(whole)))
		return (int)strlen(whole);
	return (int)strlen(quantity);
}

static struct columns find_columns(const struct widget *widget)
{
	const struct value *table = &widget->args.value;
	struct columns columns = { .gap = letter_width(&widget->style) };
	bool has_words[LIMIT_TABLE_COLUMNS] = { false };

	for (size_t i = 0; i < table->count; i++) {
		const struct value *row = &table->items[i];

		columns.count = MAX(columns.count, (int)cell_count(row));
		for (size_t column = 0; column < cell_count(row) && (int)i >= header_rows(widget);
		     column++) {
			const char *text = cell_text(row, column);

			if (is_quantity(text)) {
				int whole_w = whole_letters(text) * letter_width(&widget->style);

				columns.of_numbers[column] = true;
				columns.whole_w[column] = MAX(columns.whole_w[column], whole_w);
			} else if (*text && strcmp(text, NO_VALUE_TEXT) != 0) {
				has_words[column] = true;
			}
		}
	}
	for (int column = 0; column < columns.count; column++) {
		columns.w[column] = MIN(widget->column_w[column], BITMAP_MAX_WIDTH);
		columns.of_numbers[column] &= !has_words[column];
	}
	return columns;
}

/* Returns -1 if there is none wider than that. */
static int widest(const struct columns *columns, bool of_numbers, int least)
{
	int found = -1;

	for (int column = 0; column < columns->count; column++) {
		if (columns->of_numbers[column] == of_numbers && columns->w[column] > least) {
			least = columns->w[column];
			found = column;
		}
	}
	return found;
}

/* Returns -1 if no column of numbers has any left to lose. */
static int most_decimals(const struct columns *columns)
{
	int found = -1, most = 0;

	for (int column = 0; column < columns->count; column++) {
		int spare = columns->w[column] - columns->whole_w[column];

		if (columns->of_numbers[column] && spare > most) {
			most = spare;
			found = column;
		}
	}
	return found;
}

/* The widest text takes what is spare, and gives what is lacking. Whole numbers give last. */
static void fit_columns(struct columns *columns, int width)
{
	int letter = columns->gap, excess = -width - columns->gap, column;

	for (column = 0; column < columns->count; column++)
		excess += columns->w[column] + columns->gap;
	for (; excess > 0; excess--) {
		column = widest(columns, false, LEAST_TEXT_LETTERS * letter);
		if (column < 0)
			column = most_decimals(columns);
		if (column < 0)
			column = widest(columns, true, 0);
		if (column < 0)
			column = widest(columns, false, 0);
		if (column < 0)
			return;
		columns->w[column]--;
	}
	column = widest(columns, false, 0);
	if (column >= 0)
		columns->w[column] -= excess;
	else if (columns->count > 1)
		columns->gap -= excess / (columns->count - 1);
}

static void paint_row(const struct widget *widget, struct bitmap *bitmap, struct rect area,
		      const struct columns *columns, const struct value *row, int y)
{
	struct text_style style = widget->style;
	struct rect box = { area.x, y, 0, line_height(&style) };

	style.ellipsis = true;
	for (size_t column = 0; column < cell_count(row); column++, box.x += box.w + columns->gap) {
		const char *text = cell_text(row, column);

		box.w = columns->w[column];
		style.align = columns->of_numbers[column] ? ALIGN_RIGHT : ALIGN_LEFT;
		if (spells_number(text))
			figures_paint(widget, text, bitmap, rect_intersect(box, area), style.align);
		else
			draw_text_within(bitmap, area, box, text, &style);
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
	int64_t turn = MAX(now.ms - widget->since_ms, 0) / TURN_MS;
	int first = (int)(turn % turns) * (room - header), y = area.y + (pitch - line) / 2;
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
	return turns > 1 ? widget->since_ms + (turn + 1) * TURN_MS : NEVER;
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
