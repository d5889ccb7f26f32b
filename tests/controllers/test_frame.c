/* The picture of a frame, and the tables of modules and controllers. */
#include <errno.h>

#include "backends/rotate.h"
#include "common/array.h"
#include "tests/controllers/sketch.h"
#include "tests/support/suite.h"

static const struct {
	enum controller_id controller;
	int width, height, cell_width;
} sizes[] = {
	{ CONTROLLER_ST7920, 128, 64, 8 }, { CONTROLLER_ST7920, 256, 32, 8 },
	{ CONTROLLER_T6963C, 240, 64, 6 }, { CONTROLLER_T6963C, 256, 16, 6 },
	{ CONTROLLER_T6963C, 101, 24, 8 }, { CONTROLLER_T6963C, 6, 8, 6 },
};

static struct module module_of_size(int index)
{
	struct module module;
	struct reason reason;

	ck_assert_int_eq(module_init_custom(&module, controller_at(sizes[index].controller),
					    sizes[index].width, sizes[index].height,
					    sizes[index].cell_width, &reason),
			 0);
	return module;
}

static bool text_dot(const struct frame *frame, const struct module *module, int x, int y)
{
	int row = y / module->cell_height, col = x / module->cell_width;
	int group = module->controller->cursor_cells;
	const struct cursor *cursor = &frame->cursor;
	const struct cell *cell;

	if (col >= module->cols)
		return false;
	if (cursor->visible && !(cursor->blink && frame->blink_hidden) && row == cursor->row &&
	    col / group == cursor->col / group &&
	    y % module->cell_height >= module->cell_height - cursor->height)
		return true;
	cell = &frame->cells[row][col];
	if (cell->flags & CELL_BLINK && frame->blink_hidden)
		return false;
	return !(cell->dots.rows[y % module->cell_height] & 0x80 >> x % module->cell_width) !=
	       !(cell->flags & CELL_INVERT);
}

static void render_dot_by_dot(const struct frame *frame, const struct module *module,
			      struct bitmap *picture)
{
	bitmap_init(picture, module->width, module->height);
	for (int y = 0; y < module->height && frame->appearance.on; y++) {
		for (int x = 0; x < module->width; x++) {
			int layers =
				text_dot(frame, module, x, y) + bitmap_get(&frame->graphics, x, y);
			bool mixed[] = {
				[MIX_XOR] = layers == 1,
				[MIX_OR] = layers >= 1,
				[MIX_AND] = layers == 2,
			};

			bitmap_set(picture, x, y,
				   mixed[frame->appearance.mix] != frame->appearance.invert);
		}
	}
}

START_TEST(rendering_follows_the_rules_dot_by_dot)
{
	struct module module = module_of_size(_i);
	struct random random = { _i };
	struct frame frame;

	frame_init(&frame, &module);
	for (int i = 0; i < 200; i++) {
		struct bitmap quick, slow;

		sketch_anything(&frame, &module, &random);
		frame_render(&frame, &module, &quick);
		render_dot_by_dot(&frame, &module, &slow);
		ck_assert(bitmap_equal(&quick, &slow));
	}
}
END_TEST

START_TEST(a_turned_frame_shows_the_turned_picture)
{
	struct module module = module_of_size(_i);
	struct random random = { _i };
	struct frame frame, turned;

	frame_init(&frame, &module);
	for (int i = 0; i < 200; i++) {
		struct bitmap upright, wanted, seen;

		sketch_anything(&frame, &module, &random);
		frame_render(&frame, &module, &upright);
		bitmap_init(&wanted, module.width, module.height);
		for (int y = 0; y < module.height; y++)
			for (int x = 0; x < module.width; x++)
				bitmap_set(&wanted, module.width - 1 - x, module.height - 1 - y,
					   bitmap_get(&upright, x, y));
		rotate_frame(&frame, &module, &turned);
		frame_render(&turned, &module, &seen);
		ck_assert(bitmap_equal(&seen, &wanted));
	}
}
END_TEST

START_TEST(every_model_is_found_by_name_and_part_number)
{
	const struct module_model *model;

	for (unsigned int i = 0; (model = module_model_at(i)); i++) {
		struct module module;
		struct reason reason;

		ck_assert_ptr_eq(module_model_find(model->name), model);
		ck_assert(!model->part_number || module_model_find(model->part_number) == model);
		ck_assert_int_eq(module_init(&module, model, 8, &reason), 0);
	}
	ck_assert_str_eq(module_model_find("cfag14432c-yyh-tt")->name, "cfag14432c");
	ck_assert_ptr_null(module_model_find("hd44780"));
}
END_TEST

START_TEST(a_layout_that_cannot_be_addressed_is_refused_by_name)
{
	const struct controller *st7920 = controller_find("ST7920");
	struct module module;
	struct reason reason;

	ck_assert_int_eq(module_init_custom(&module, st7920, 192, 64, 8, &reason), -EINVAL);
	ck_assert_ptr_nonnull(strstr(reason.text, "192x64"));
	ck_assert_int_eq(module_init_custom(&module, st7920, 192, 32, 6, &reason), -EINVAL);
	ck_assert_ptr_nonnull(strstr(reason.text, "6-dot"));
	ck_assert_int_eq(
		module_init_custom(&module, controller_find("t6963c"), 240, 200, 8, &reason),
		-EINVAL);
	ck_assert_ptr_nonnull(strstr(reason.text, "240x200"));
}
END_TEST

Suite *test_suite(void)
{
	TCase *tests;
	Suite *suite = suite_with_case("frame", &tests);

	tcase_add_loop_test(tests, rendering_follows_the_rules_dot_by_dot, 0, ARRAY_SIZE(sizes));
	tcase_add_loop_test(tests, a_turned_frame_shows_the_turned_picture, 0, ARRAY_SIZE(sizes));
	tcase_add_test(tests, every_model_is_found_by_name_and_part_number);
	tcase_add_test(tests, a_layout_that_cannot_be_addressed_is_refused_by_name);
	return suite;
}
