#include <stdio.h>
#include <string.h>

#include "daemon/draw/message_box.h"
#include "daemon/draw/patterns.h"
#include "tests/draw/support.h"

static const struct module modules[] = {
	{ .width = 192, .height = 32, .cell_width = 8, .cell_height = 16 },
	{ .width = 144, .height = 32, .cell_width = 8, .cell_height = 16 },
	{ .width = 128, .height = 64, .cell_width = 8, .cell_height = 16 },
	{ .width = 240, .height = 128, .cell_width = 8, .cell_height = 8 },
	{ .width = 240, .height = 128, .cell_width = 6, .cell_height = 8 },
};

static struct message_box planned(int width, int height, const char *text)
{
	return message_box_plan((struct size){ width, height }, test_fonts(), text,
				(struct icon){ 0 });
}

static struct bitmap page_of(const struct message_box *box, int page)
{
	struct bitmap bitmap = blank(192, 32);

	message_box_draw(box, &bitmap, page);
	return bitmap;
}

/* The dots within the frame and its page mark. */
static int message_dots(const struct bitmap *bitmap)
{
	struct bitmap inside = blank(bitmap->width, bitmap->height);

	draw_copy(&inside, (struct point){ 0, 0 }, bitmap, rect_inset(rect_of(bitmap), 3, 2));
	return count_dots(&inside);
}

START_TEST(the_test_pattern_marks_every_edge_and_every_data_line)
{
	const struct module *module = &modules[_i];
	struct bitmap bitmap = blank(module->width, module->height), framed;
	int cell = module->cell_width, top = module->height - 3 - cell;

	draw_test_pattern(&bitmap, test_fonts(), module);
	framed = bitmap;
	draw_rect(&framed, rect_of(&framed), 0, false, COLOR_ON);
	assert_same(bitmap, framed);
	for (int y = 0; y < cell; y++)
		for (int x = cell; x < module->width - cell; x++)
			ck_assert(bitmap_get(&bitmap, x, top + y) == (x % cell == y));
}
END_TEST

START_TEST(patterns_fit_any_glass)
{
	for (int side = 1; side <= 40; side++) {
		struct module module = { .width = _i ? side : 256, .height = _i ? 128 : side };
		struct bitmap test = blank(module.width, module.height), notice = test;
		struct message_box box = planned(module.width, module.height, "a b c");

		module.cell_width = module.cell_height = 8;
		draw_test_pattern(&test, test_fonts(), &module);
		assert_rect(ink_bounds(&test), rect_of(&test));
		ck_assert_int_gt(message_box_reading_ms(&box), 0);
		message_box_draw(&box, &notice, 0);
		assert_rect(ink_bounds(&notice), rect_of(&notice));
	}
}
END_TEST

static const struct {
	const char *text, *font;
	int lines;
} notices[] = {
	{ "Doorbell", "huge", 1 },
	{ "Backup finished", "large", 1 },
	{ "The washing machine is done", "medium", 2 },
	{ "Donaudampfschifffahrtskapitän", "small", 1 },
};

START_TEST(a_notification_takes_the_largest_font_that_breaks_no_word)
{
	struct text_style style = style_in(notices[_i].font);
	int height = notices[_i].lines * font_height(style.font);
	struct bitmap expected = blank(192, 32);
	struct message_box box = planned(192, 32, notices[_i].text);

	style.align = ALIGN_CENTER;
	style.wrap = true;
	draw_text(&expected, (struct rect){ 3, (32 - height) / 2, 186, height }, notices[_i].text,
		  &style);
	draw_rect(&expected, rect_of(&expected), 3, false, COLOR_ON);
	assert_same(page_of(&box, 0), expected);
	ck_assert_int_eq(box.pages, 1);
}
END_TEST

START_TEST(the_pages_of_a_long_notification_show_all_of_it)
{
	struct bitmap word = with_text(192, 8, (struct point){ 0, 0 }, "jumping");
	struct message_box box;
	char text[512];
	int dots = 0;

	for (int i = 0; i < 50; i++)
		sprintf(text + 8 * i, "jumping ");
	box = planned(192, 32, text);
	ck_assert_int_eq(box.pages, 5);
	for (int i = 0; i < box.pages; i++) {
		struct bitmap page = page_of(&box, i);

		dots += message_dots(&page);
	}
	ck_assert_int_eq(dots, 50 * count_dots(&word));
}
END_TEST

/* The second of each pair is the least time that a quick reader needs for one. */
static const struct {
	const char *word;
	int ms;
} words[] = {
	{ "jumping ", 400 }, { "门", 140 },  { "ドア", 280 },	{ "열림 ", 280 },
	{ "ประตู", 200 },     { "कुल ", 150 }, { "مفتوح ", 300 }, { "Cửa mở ", 350 },
};

START_TEST(any_length_in_any_script_is_legible_for_long_enough)
{
	for (size_t m = 0; m < ARRAY_SIZE(modules); m++) {
		char text[1024], *end = text;

		for (int count = 1; count <= 60; count++) {
			struct message_box box;

			end = stpcpy(end, words[_i].word);
			box = planned(modules[m].width, modules[m].height, text);
			ck_assert(font_can_show(box.style.font, text));
			ck_assert_int_ge(box.pages * box.window.h, box.text_height);
			ck_assert_int_ge(box.pages * message_box_reading_ms(&box),
					 count * words[_i].ms);
		}
	}
}
END_TEST

START_TEST(a_character_that_no_font_has_costs_no_others)
{
	struct message_box box =
		planned(144, 32, "洗衣机已经洗完了请把衣服拿出来晾干谢谢你的帮助\U0010fffd");

	ck_assert(font_can_show(box.style.font, "洗衣机"));
}
END_TEST

START_TEST(a_dense_page_among_sparse_ones_is_given_its_time)
{
	struct message_box box = planned(192, 32,
					 "1\n2\n3\n4\n5\n6\n7\n8\n9\n"
					 "The washing machine has finished, and would like to be "
					 "emptied before noon");

	ck_assert_int_ge(message_box_reading_ms(&box), 5000);
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_fonts("patterns", &tests);

	tcase_add_loop_test(tests, the_test_pattern_marks_every_edge_and_every_data_line, 0,
			    ARRAY_SIZE(modules));
	tcase_add_loop_test(tests, patterns_fit_any_glass, 0, 2);
	tcase_add_loop_test(tests, a_notification_takes_the_largest_font_that_breaks_no_word, 0,
			    ARRAY_SIZE(notices));
	tcase_add_test(tests, the_pages_of_a_long_notification_show_all_of_it);
	tcase_add_loop_test(tests, any_length_in_any_script_is_legible_for_long_enough, 0,
			    ARRAY_SIZE(words));
	tcase_add_test(tests, a_character_that_no_font_has_costs_no_others);
	tcase_add_test(tests, a_dense_page_among_sparse_ones_is_given_its_time);
	return suite;
}
