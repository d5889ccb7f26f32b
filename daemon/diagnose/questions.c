#include "daemon/diagnose/questions.h"

#include "common/array.h"
#include "daemon/draw/patterns.h"

/* More than an ST7920 has rows, so that no offset but the next one suits the next frame. */
#define BAND_PERIOD 67
#define BAND_WIDTH 20
#define SCROLL_ROWS 12
#define STRIPE_WIDTH 4
#define FLIPS 3
#define FLIP_TEXT "Flip"
#define BLINK_STEPS 6

static bool has_fs_and_rv(const struct display_config *config)
{
	return config->module.controller->has_narrow_cells;
}

static bool has_wide_cells(const struct display_config *config)
{
	return has_fs_and_rv(config) && config->module.cell_width == 8;
}

static bool has_narrow_cells(const struct display_config *config)
{
	return config->module.cell_width == 6;
}

static bool may_lack_ram(const struct display_config *config)
{
	const struct module *module = &config->module;

	return module->ram_kib && module->ram_kib > module->controller->least_ram_kib(module);
}

static bool scrolls(const struct display_config *config)
{
	return config->hardware_scroll;
}

static bool lays_tiles(const struct display_config *config)
{
	return config->tiles && config->module.controller->id == CONTROLLER_T6963C;
}

static bool switches_light(const struct display_config *config)
{
	return config->wiring.wired & PIN(BACKLIGHT) && config->wiring.backend != BACKEND_SIM;
}

static void put_text(struct frame *frame, const struct module *module, int row, const char *text)
{
	for (int col = 0; text[col] && col < module->cols; col++)
		frame->cells[row][col].codepoint = (unsigned char)text[col];
}

static bool draw_block(struct frame *frame, const struct pattern_step *step)
{
	const struct module *module = step->module;

	draw_fill(&frame->graphics, (struct rect){ 0, 0, module->width / 4, module->height },
		  COLOR_ON);
	return false;
}

static bool draw_rulers(struct frame *frame, const struct pattern_step *step)
{
	draw_test_pattern(&frame->graphics, step->fonts, step->module);
	return false;
}

static bool draw_rows(struct frame *frame, const struct pattern_step *step)
{
	for (int row = 0; row < step->module->rows; row++) {
		char text[] = "A 0123 abc";

		text[0] = (char)('A' + row);
		put_text(frame, step->module, row, text);
	}
	return false;
}

static bool draw_blinking_light(struct frame *frame, const struct pattern_step *step)
{
	frame->appearance.backlight = step->index % 2;
	return step->index + 1 < BLINK_STEPS;
}

static void draw_bands(struct frame *frame, int scrolled)
{
	for (int y = 0; y < frame->graphics.height; y++)
		for (int x = 0; x < frame->graphics.width; x++)
			bitmap_set(&frame->graphics, x, y,
				   (x + y + scrolled) % BAND_PERIOD < BAND_WIDTH);
}

static bool draw_scrolling(struct frame *frame, const struct pattern_step *step)
{
	draw_bands(frame, step->index);
	return step->index < SCROLL_ROWS;
}

/* Far enough for the window to pass the end of any controller's RAM. */
static bool draw_wrapping(struct frame *frame, const struct pattern_step *step)
{
	draw_bands(frame, step->index);
	return step->index < 2 * step->module->height + SCROLL_ROWS;
}

static bool draw_flipping(struct frame *frame, const struct pattern_step *step)
{
	const struct module *module = step->module;
	struct rect label = { 0, 0, (int)strlen(FLIP_TEXT) * module->cell_width,
			      module->cell_height };
	int phase = step->index < FLIPS ? step->index : FLIPS - 1;

	for (int x = phase % 2 * STRIPE_WIDTH; x < module->width; x += 2 * STRIPE_WIDTH)
		draw_fill(&frame->graphics, (struct rect){ x, 0, STRIPE_WIDTH, module->height },
			  COLOR_ON);
	draw_fill(&frame->graphics, label, COLOR_OFF);
	if (step->index == FLIPS)
		put_text(frame, module, 0, FLIP_TEXT);
	return step->index < FLIPS;
}

/* Every frame but the first changes one column of cells in the same way, which takes one tile. */
static bool draw_tiles(struct frame *frame, const struct pattern_step *step)
{
	static const struct cell_dots ring = { { 0x00, 0x78, 0x48, 0x48, 0x48, 0x48, 0x78 } };
	const struct module *module = step->module;

	draw_fill(&frame->graphics,
		  (struct rect){ 0, 0, module->cols / 2 * module->cell_width, module->height },
		  COLOR_ON);
	for (int col = 0; col < step->index; col++)
		for (int row = 0; row < module->rows; row++)
			frame_draw_cell(&frame->graphics, module, row, col, &ring);
	return step->index < module->cols;
}

#define GARBAGE                                                                                    \
	{                                                                                          \
		.text = "No: stray dots or characters, or shifted rows",                           \
		.hint = "Check the data lines, the common ground, and that an ST7920 has a "       \
			"buffer on 5 V.",                                                          \
		.tries_slower = true,                                                              \
	}
#define CANNOT_SCROLL                                                                              \
	{                                                                                          \
		.text = "No",                                                                      \
		.hint = "This controller does not move its window as expected. Please report it.", \
		.setting = "hardware-scroll = no", .goes_on = true,                                \
	}
#define WRONG_FS(how, condition, width)                                                            \
	{                                                                                          \
		.text = "No: it is " how,                                                          \
		.hint = "The level of FS does not match cell-width: high is 6, and low is 8.",     \
		.setting = "cell-width = " width, .applies = (condition),                          \
	}

static const struct question questions[] = {
	{
		.name = "block",
		.expected = "A solid block on the left, and the rest blank",
		.draw = draw_block,
		.wrong = {
			{
				.text = "No: the glass is all blank or all dark, wherever the contrast is set",
				.hint = "Check the power, Vo and the backlight; that E, /WR or SCLK arrives; and the\n"
					"pins that are tied: reset and /RD high, R/W and /CE low, PSB to suit the bus.",
			},
			GARBAGE,
			{
				.text = "No: the left is blank, and the rest solid",
				.hint = "RV is high or loose; tie it low.",
				.applies = has_fs_and_rv,
			},
			{
				.text = "No: there is a block elsewhere too, or it is ragged",
				.goes_on = true,
			},
		},
	},
	{
		.name = "rulers",
		.expected = "A frame on all four edges, evenly spaced ticks, and unbroken slopes",
		.draw = draw_rulers,
		.wrong = {
			{
				.text = "No: the slopes are broken, the same way in each",
				.hint = "A data line is open, stuck or swapped with another. The meter (m) finds which.",
			},
			GARBAGE,
			{
				.text = "No: it does not fit the glass, or parts are missing",
				.hint = "Check module, or controller and size.",
			},
			WRONG_FS("squeezed, and starts again on the right", has_wide_cells, "6"),
			WRONG_FS("stretched, with gaps, and cut off on the right", has_narrow_cells, "8"),
		},
	},
	{
		.name = "text",
		.expected = "Rows that read \"A 0123 abc\", \"B 0123 abc\" and so on, and nothing else",
		.draw = draw_rows,
		.wrong = {
			GARBAGE,
			{
				.text = "No: dots that follow the text, or text that is missing",
				.hint = "The board may have less RAM than the settings say.",
				.setting = "ram = 4",
				.applies = may_lack_ram,
			},
			{
				.text = "No: other characters, in neat rows",
				.hint = "A data line is wrong, or the controller has another ROM. Please report it.",
				.goes_on = true,
			},
		},
	},
	{
		.name = "backlight",
		.expected = "The backlight blinks three times, and stays on",
		.applies = switches_light,
		.draw = draw_blinking_light,
		.step_ms = 400,
		.wrong = {
			{
				.text = "No: it blinks, and stays off",
				.hint = "In pins, put ! before the backlight's line, or take it away.",
				.goes_on = true,
			},
			{
				.text = "No: it does not change",
				.hint = "Check the backlight's line, its transistor and its supply.",
				.goes_on = true,
			},
		},
	},
	{
		.name = "tiles",
		.expected = "Small boxes fill the glass from the left, first cut out of a block",
		.applies = lays_tiles,
		.draw = draw_tiles,
		.step_ms = 100,
		.wrong = {
			{
				.text = "No: boxes are missing, or are other shapes",
				.hint = "This controller does not draw from glyph RAM as expected. Please report it.",
				.setting = "tiles = no",
				.goes_on = true,
			},
		},
	},
	/* No other driver is known to do the next three on real glass. */
	{
		.name = "scroll",
		.expected = "Slanting bands that creep, and stop with straight edges",
		.applies = scrolls,
		.draw = draw_scrolling,
		.step_ms = 100,
		.wrong = { CANNOT_SCROLL },
	},
	{
		.name = "wrap",
		.expected = "The bands run for longer, never break, and stop with straight edges",
		.applies = scrolls,
		.draw = draw_wrapping,
		.step_ms = 20,
		.wrong = { CANNOT_SCROLL },
	},
	{
		.name = "flip",
		.expected = "Stripes jump twice, and stay still as \"" FLIP_TEXT "\" appears at the top left",
		.applies = scrolls,
		.draw = draw_flipping,
		.step_ms = 500,
		.wrong = { CANNOT_SCROLL },
	},
};

const struct question *question_at(size_t index)
{
	return index < ARRAY_SIZE(questions) ? &questions[index] : NULL;
}
