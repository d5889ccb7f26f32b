#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "daemon/scene/widgets/caption.h"

#define TEXT_BYTES (LIMIT_WIDGET_TEXT_BYTES + 32) /* With the unit. */
#define FIGURES "0123456789."

#define DEFAULT_SPEED 20
#define DEFAULT_UPWARD_SPEED 5 /* A line takes far longer to read than a letter. */
#define MAX_STEPS_PER_S 25     /* Faster text takes longer steps: no glass could show more. */
#define PAUSE_MS 1000
#define GAP_COLUMNS 3 /* Between the end of scrolling text and its beginning. */

/* How text moves along one axis. */
struct motion {
	int offset;
	int repeat; /* How far behind it a second copy follows, or 0. */
	int64_t changes_ms;
};

static void spell(char text[TEXT_BYTES], const struct widget_args *args)
{
	const char *value = args->value.text;

	snprintf(text, TEXT_BYTES, "%s%s", value ? value : "",
		 value && args->unit ? args->unit : "");
}

/* A ticker whose readings change every second would otherwise never get past its start. */
static bool same_but_for_figures(const char *a, const char *b)
{
	for (;; a++, b++) {
		a += strspn(a, FIGURES);
		b += strspn(b, FIGURES);
		if (*a != *b || !*a)
			return *a == *b;
	}
}

static bool overflows(const struct widget *widget)
{
	struct rect area = widget_inside(widget);

	return widget->text_size.w > area.w || widget->text_size.h > area.h;
}

static int prepare(struct widget_draft *draft)
{
	struct widget *widget = &draft->widget;
	const struct widget *old = draft->old;
	char text[TEXT_BYTES];
	int err;

	if (widget->args.value.list)
		return problem_set(draft->problem, PROBLEM_BAD_FIELD, "value",
				   "the value of \"%s\" is a list; expected text or a number",
				   widget->args.name);
	err = caption_prepare(draft);
	if (err < 0)
		return err;

	spell(text, &widget->args);
	if (text[strspn(text, " \t\r\n")])
		widget->text_size = measure_text(text, widget_inside(widget).w, &widget->style);
	if (old && overflows(old) && old->args.value.text &&
	    same_but_for_figures(old->args.value.text, widget->args.value.text))
		widget->since_ms = old->since_ms;
	return 0;
}

/* One pass pauses and then travels the distance. Bouncing text makes every other one backwards. */
static struct motion travel(int distance, int speed, bool bounce, int64_t since_ms, int64_t now_ms)
{
	int stride = howmany(speed, MAX_STEPS_PER_S), steps = howmany(distance, stride);
	int64_t stride_ms = 1000LL * stride; /* Times the speed. */
	int64_t pass_ms = PAUSE_MS + howmany(steps * stride_ms, speed);
	int64_t elapsed_ms = MAX(now_ms - since_ms, 0), pass = elapsed_ms / pass_ms;
	int step = MAX(elapsed_ms % pass_ms - PAUSE_MS, 0) * speed / stride_ms;

	return (struct motion){
		.offset = bounce && pass % 2 ? distance - step * stride : step * stride,
		.repeat = bounce ? 0 : distance,
		.changes_ms = since_ms + pass * pass_ms + PAUSE_MS +
			      howmany((step + 1) * stride_ms, speed),
	};
}

static struct motion move(const struct widget *widget, int length, int room, int gap,
			  int default_speed, struct moment now)
{
	enum overflow overflow = VALUE_OR(widget->args.overflow, OVERFLOW_SCROLL);
	bool bounce = overflow == OVERFLOW_BOUNCE;

	if (length <= room || overflow == OVERFLOW_CLIP)
		return (struct motion){ .changes_ms = NEVER };
	return travel(bounce ? length - room : length + gap,
		      VALUE_OR(widget->args.speed, default_speed), bounce,
		      MAX(widget->since_ms, now.turn_ms), now.ms);
}

static int64_t paint(const struct widget *widget, struct bitmap *bitmap, struct rect area,
		     struct moment now)
{
	const struct text_style *style = &widget->style;
	int line = widget->line_height;
	int gap = GAP_COLUMNS * font_width(style->font) * style->scale;
	struct size size = widget->text_size;
	/* What cannot move into view stays still: one line, or one wrapped letter, that is cut. */
	struct motion across =
		move(widget, style->wrap ? 0 : size.w, area.w, gap, DEFAULT_SPEED, now);
	struct motion up =
		move(widget, size.h > line ? size.h : 0, area.h, line, DEFAULT_UPWARD_SPEED, now);
	struct rect box = { area.x - across.offset, area.y - up.offset, area.w, size.h };
	char text[TEXT_BYTES];

	if (across.changes_ms != NEVER)
		box.w = size.w;
	if (!style->wrap && (size.h <= area.h || size.h == line))
		box.y = caption_top(area, size.h);

	spell(text, &widget->args);
	for (int row = 0; row <= (up.repeat > 0); row++) {
		for (int column = 0; column <= (across.repeat > 0); column++) {
			struct rect copy = { box.x + column * across.repeat,
					     box.y + row * up.repeat, box.w, box.h };

			draw_text_within(bitmap, area, copy, text, style);
		}
	}
	return MIN(across.changes_ms, up.changes_ms);
}

const struct widget_kind label_kind = {
	.prepare = prepare,
	.paint = paint,
};
