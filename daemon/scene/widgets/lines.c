#include "daemon/scene/widgets/lines.h"

#include <sys/param.h>

#define BARE_LETTERS 4
#define LEAST_LETTERS 16
#define WANTED_LETTERS 28
#define WANTED_MORE_ROWS 2

enum role lines_role(const struct widget *widget)
{
	(void)widget;
	return ROLE_LINES;
}

struct needs lines_measure(const struct text_style *style, int least_rows)
{
	int letter = letter_width(style), line = line_height(style);

	return (struct needs){ { BARE_LETTERS * letter, line },
			       { LEAST_LETTERS * letter, least_rows * line },
			       { WANTED_LETTERS * letter,
				 (least_rows + WANTED_MORE_ROWS) * line } };
}

bool lines_paint_lack(const struct widget *widget, struct bitmap *bitmap, struct rect area,
		      int64_t now_ms)
{
	if (!widget_lacks_value(widget, now_ms))
		return false;
	draw_text_within(bitmap, area, area, NO_VALUE_TEXT, &widget->style);
	return true;
}
