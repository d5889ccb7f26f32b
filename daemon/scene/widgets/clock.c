#include <string.h>
#include <sys/param.h>
#include <time.h>

#include "daemon/scene/widgets/kind.h"

#define DEFAULT_FORMAT "%H:%M"
#define TEXT_BYTES 512

#define MINUTE_S 60
#define QUARTER_S (15 * MINUTE_S) /* Every time zone's hours and days begin on one. */
#define DAY_S (24 * 60 * MINUTE_S)

/* Returns false, with no text, if it does not fit. */
static bool spell_time(char text[TEXT_BYTES], const struct widget *clock, const struct tm *time)
{
	const char *format = clock->args.format ? clock->args.format : DEFAULT_FORMAT;
	locale_t before = uselocale(clock->config->locale);
	bool fits;

	/* Unlike printf(), strftime() takes no arguments for a format to misread. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral"
	fits = strftime(text, TEXT_BYTES, format, time) > 0;
#pragma GCC diagnostic pop
	uselocale(before);
	if (!fits)
		text[0] = '\0';
	return fits;
}

static bool spell(char text[TEXT_BYTES], const struct widget *clock, int64_t seconds)
{
	time_t time = (time_t)seconds;
	struct tm local;

	text[0] = '\0';
	return localtime_r(&time, &local) && spell_time(text, clock, &local);
}

static int prepare(struct widget_draft *draft)
{
	const struct widget_args *args = &draft->widget.args;
	char text[TEXT_BYTES];

	if (!spell(text, &draft->widget, 0))
		return problem_set(
			draft->problem, PROBLEM_BAD_FIELD, "format",
			"the format of \"%s\" must make 1 to %d bytes of text, as %s does",
			args->name ? args->name : "clock", TEXT_BYTES - 1, DEFAULT_FORMAT);
	draft->widget.style.wrap = draft->widget.placement.by_layout;
	return 0;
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
	box.y = centred_top(area, measure_text_height(text, area.w, &widget->style));
	draw_text_within(bitmap, area, box, text, &widget->style);
	if (args->format && !strchr(args->format, '%'))
		return NEVER;
	return now.ms + next_change_s(text, widget, now_s) * 1000 - now.wall_ms;
}

/* Late on a late day of the year, when no number is short. */
static struct tm sample_time(void)
{
	return (struct tm){ .tm_sec = 58,
			    .tm_min = 58,
			    .tm_hour = 22,
			    .tm_mday = 28,
			    .tm_mon = 11,
			    .tm_year = 128,
			    .tm_yday = 300,
			    .tm_zone = "WWWW" };
}

/* What changes within an hour is the time, and anything else a date. */
static enum role role(const struct widget *widget)
{
	struct tm time = sample_time();
	char text[TEXT_BYTES], later[TEXT_BYTES];

	spell_time(text, widget, &time);
	time.tm_min = 0;
	spell_time(later, widget, &time);
	return strcmp(text, later) == 0 ? ROLE_TEXT : ROLE_FIGURE;
}

/* Leaves the member at the value, of so many, that makes the widest text. */
static void choose_widest(const struct widget *widget, const struct text_style *style,
			  struct tm *time, int *member, int count)
{
	int widest = -1, choice = 0;
	char text[TEXT_BYTES], before[TEXT_BYTES] = "";

	for (*member = count - 1; *member >= 0; --*member) {
		int width;

		if (!spell_time(text, widget, time) || strcmp(text, before) == 0)
			continue;
		width = measure_text(text, TEXT_UNBOUNDED, style).w;
		if (width > widest) {
			widest = width;
			choice = *member;
		}
		memcpy(before, text, sizeof(before));
	}
	*member = choice;
}

static struct needs measure(const struct widget *widget, const struct text_style *style,
			    struct size glass)
{
	struct text_style wrapping = *style;
	struct tm time = sample_time();
	char text[TEXT_BYTES];

	choose_widest(widget, style, &time, &time.tm_mon, 12);
	choose_widest(widget, style, &time, &time.tm_wday, 7);
	spell_time(text, widget, &time);
	wrapping.wrap = true;
	return needs_exactly(measure_text(text, MAX(glass.w, 1), &wrapping));
}

const struct widget_kind clock_kind = {
	.prepare = prepare,
	.paint = paint,
	.role = role,
	.measure = measure,
};
