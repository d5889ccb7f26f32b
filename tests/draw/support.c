#include "tests/draw/support.h"

#include <string.h>
#include <sys/param.h>

/* Check gives fixtures no way to hand anything to a test. */
static struct scene_config *config_of_this_test(void)
{
	static struct scene_config config;

	return &config;
}

static void open_fonts(void)
{
	const struct font_spec sans = { "sans", PROPORTIONAL_FONT, 12 };
	struct scene_config *config = config_of_this_test();
	struct reason reason;

	ck_assert_msg(fonts_open(&config->fonts, &sans, 1, &reason) == 0, "%s", reason.text);
	config->icons = icons_new(ICON_FONT_DEFAULT);
	ck_assert_ptr_nonnull(config->icons);
}

static void close_fonts(void)
{
	icons_free(test_config()->icons);
	fonts_close(test_fonts());
}

Suite *suite_with_fonts(const char *name, TCase **tests)
{
	Suite *suite = suite_with_case(name, tests);

	tcase_add_checked_fixture(*tests, open_fonts, close_fonts);
	return suite;
}

const struct scene_config *test_config(void)
{
	return config_of_this_test();
}

struct fonts *test_fonts(void)
{
	return test_config()->fonts;
}

struct text_style style_in(const char *font)
{
	return (struct text_style){ .font = fonts_find(test_fonts(), font), .scale = 1 };
}

struct bitmap blank(int width, int height)
{
	return (struct bitmap){ .width = width, .height = height };
}

struct bitmap noise(struct random *random, int width, int height)
{
	struct bitmap bitmap = blank(width, height);

	for (int y = 0; y < height; y++)
		for (int x = 0; x < width; x++)
			bitmap_set(&bitmap, x, y, random_next(random) & 1);
	return bitmap;
}

struct bitmap with_text(int width, int height, struct point at, const char *text)
{
	struct text_style style = style_in(FONT_DEFAULT);
	struct bitmap bitmap = blank(width, height);

	draw_text(&bitmap, (struct rect){ at.x, at.y, TEXT_UNBOUNDED, TEXT_UNBOUNDED }, text,
		  &style);
	return bitmap;
}

int count_dots(const struct bitmap *bitmap)
{
	int count = 0;

	for (int y = 0; y < bitmap->height; y++)
		for (int x = 0; x < bitmap->width; x++)
			count += bitmap_get(bitmap, x, y);
	return count;
}

struct rect ink_bounds(const struct bitmap *bitmap)
{
	struct point low = { bitmap->width, bitmap->height }, high = { -1, -1 };

	for (int y = 0; y < bitmap->height; y++) {
		for (int x = 0; x < bitmap->width; x++) {
			if (bitmap_get(bitmap, x, y)) {
				low = (struct point){ MIN(low.x, x), MIN(low.y, y) };
				high = (struct point){ MAX(high.x, x), y };
			}
		}
	}
	if (high.x < 0)
		return (struct rect){ 0 };
	return (struct rect){ low.x, low.y, high.x - low.x + 1, high.y - low.y + 1 };
}

bool rect_holds(struct rect area, int x, int y)
{
	return x >= area.x && x < area.x + area.w && y >= area.y && y < area.y + area.h;
}

void assert_rect(struct rect actual, struct rect expected)
{
	ck_assert_msg(memcmp(&actual, &expected, sizeof(actual)) == 0,
		      "%dx%d at %d,%d; expected %dx%d at %d,%d", actual.w, actual.h, actual.x,
		      actual.y, expected.w, expected.h, expected.x, expected.y);
}

void assert_same(struct bitmap actual, struct bitmap expected)
{
	if (bitmap_equal(&actual, &expected))
		return;
	assert_same_outside(actual, expected, (struct rect){ 0 });
	ck_abort_msg("the sizes differ, or a dot is set beyond the edge");
}

void assert_same_outside(struct bitmap actual, struct bitmap expected, struct rect area)
{
	for (int y = 0; y < expected.height; y++)
		for (int x = 0; x < expected.width; x++)
			if (bitmap_get(&actual, x, y) != bitmap_get(&expected, x, y) &&
			    !rect_holds(area, x, y))
				ck_abort_msg("the dot at %d,%d is wrongly %s", x, y,
					     bitmap_get(&actual, x, y) ? "on" : "off");
}

void assert_problem(const struct problem *problem, enum problem_code code, const char *field,
		    const char *words)
{
	ck_assert_msg(strstr(problem->message, words), "no \"%s\" in: %s", words, problem->message);
	ck_assert_str_eq(problem_code_name(problem->code), problem_code_name(code));
	ck_assert_str_eq(problem->field, field);
}

int decode_image(struct image **image, struct image_source source, struct problem *problem)
{
	int err = image_open(image, &source, problem);

	if (err < 0)
		return err;
	do
		err = image_step(*image, problem);
	while (err == -EAGAIN);
	if (err < 0) {
		image_close(*image);
		*image = NULL;
	}
	return err;
}

struct widget *change_at(struct widget *old, struct widget_args args, int64_t now_ms)
{
	struct widget_change change = { .args = &args, .config = test_config(), .now_ms = now_ms };
	struct problem problem;
	struct widget *widget;

	if (widget_derive(&widget, old, &change, &problem) < 0)
		ck_abort_msg("%s", problem.message);
	widget_unref(old);
	return widget;
}

struct widget *make(struct widget_args args)
{
	return change_at(NULL, args, 0);
}

struct bitmap look_at(const struct widget *widget, struct moment now, int64_t *changes_ms)
{
	struct bitmap bitmap = blank(widget_box(widget).w, widget_box(widget).h);
	int64_t changes = widget_paint(widget, &bitmap, now);

	if (changes_ms)
		*changes_ms = changes;
	return bitmap;
}

struct bitmap still_look(struct widget_args args)
{
	struct widget *widget = make(args);
	int64_t changes_ms;
	struct bitmap bitmap = look_at(widget, (struct moment){ 0 }, &changes_ms);

	widget_unref(widget);
	ck_assert_int_eq(changes_ms, NEVER);
	return bitmap;
}
