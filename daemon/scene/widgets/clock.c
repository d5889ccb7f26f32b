#include <string.h>
#include <time.h>

#include "daemon/scene/widgets/caption.h"

#define DEFAULT_FORMAT "%H:%M"
#define TEXT_BYTES 512

#define MINUTE_S 60
#define QUARTER_S (15 * MINUTE_S) /* Every time zone's hours and days begin on one. */
#define DAY_S (24 * 60 * MINUTE_S)

/* Returns false, with no text, if it does not fit. */
static bool spell(char text[TEXT_BYTES], const struct widget *clock, int64_t seconds)
{
	const char *format = clock->args.format ? clock->args.format : DEFAULT_FORMAT;
	locale_t before = uselocale(clock->locale);
	time_t time = (time_t)seconds;
	struct tm local;
	bool fits;

	/* Unlike printf(), strftime() takes no arguments for a format to misread. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
	fits = localtime_r(&time, &local) && strftime(text, TEXT_BYTES, format, &local) > 0;
#pragma GCC diagnostic pop
	uselocale(before);
	if (!fits)
		text[0] = '\0';
	return fits;
}

static int prepare(struct widget_draft *draft)
{
	const struct widget_args *args = &draft->widget.args;
	char text[TEXT_BYTES];

	draft->widget.locale = draft->change->locale;
	if (!spell(text, &draft->widget, 0))
		return problem_set(
			draft->problem, PROBLEM_BAD_FIELD, "format",
			"the format of \"%s\" must make 1 to %d bytes of text, as %s does",
			args->name, TEXT_BYTES - 1, DEFAULT_FORMAT);
	return caption_prepare(draft);
}

static bool still_says(const char *text, const struct widget *clock, int64_t seconds)
{
	char later[TEXT_BYTES];

	spell(later, clock, seconds);
	return strcmp(later, text) == 0;
}

/* Asks strftime(), which alone knows what a format shows. It looks no more than a day ahead. */
static int64_t next_change_s(const char *text, const struct widget *clock, int64_t now_s)
{
	int64_t minute = (now_s / MINUTE_S + 1) * MINUTE_S;
	int64_t quarter = (now_s / QUARTER_S + 1) * QUARTER_S;

	if (!still_says(text, clock, now_s + 1))
		return now_s + 1;
	if (!still_says(text, clock, minute))
		return minute;
	while (quarter < now_s + DAY_S && still_says(text, clock, quarter))
		quarter += QUARTER_S;
	return quarter;
}

static int64_t paint(const struct widget *widget, struct bitmap *bitmap, struct rect area,
		     struct moment now)
{
	const struct widget_args *args = &widget->args;
	int64_t now_s = now.wall_ms / 1000;
	struct rect box = area;
	char text[TEXT_BYTES];

	tzset(); /* Only this notices that /etc/localtime has changed. */
	spell(text, widget, now_s);
	box.y = caption_top(area, measure_text_height(text, area.w, &widget->style));
	draw_text_within(bitmap, area, box, text, &widget->style);
	if (args->format && !strchr(args->format, '%'))
		return NEVER;
	return now.ms + next_change_s(text, widget, now_s) * 1000 - now.wall_ms;
}

const struct widget_kind clock_kind = {
	.prepare = prepare,
	.paint = paint,
};
