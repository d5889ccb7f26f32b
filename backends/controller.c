#include "backends/controller.h"

#include <errno.h>
#include <stddef.h>
#include <strings.h>

#include "backends/bitmap.h"
#include "backends/st7920/driver.h"
#include "backends/t6963c/driver.h"
#include "common/array.h"

static int check_st7920_size(int width, int height, int cell_width, struct reason *reason)
{
	(void)cell_width;
	if (height == 32 && width >= 16 && width <= 256 && width % 16 == 0)
		return 0;
	if (width == 128 && height == 64)
		return 0;
	return reason_set(reason, -EINVAL,
			  "one ST7920 cannot address %dx%d; it drives 128x64, or 32 rows of up to "
			  "256 dots in steps of 16",
			  width, height);
}

static int check_t6963c_size(int width, int height, int cell_width, struct reason *reason)
{
	if (width >= cell_width && width <= BITMAP_MAX_WIDTH && height >= 8 &&
	    height <= BITMAP_MAX_HEIGHT && height % 8 == 0)
		return 0;
	return reason_set(
		reason, -EINVAL,
		"the T6963C driver cannot address %dx%d; it drives single-scan glass up to "
		"%dx%d whose height is a multiple of 8",
		width, height, BITMAP_MAX_WIDTH, BITMAP_MAX_HEIGHT);
}

static const struct controller controllers[] = {
	[CONTROLLER_ST7920] = {
		.id = CONTROLLER_ST7920,
		.name = "st7920",
		.driver = &st7920_driver,
		.cell_height = 16,
		.cursor_cells = 2,
		.cursor_max_height = 1,
		.check_size = check_st7920_size,
	},
	[CONTROLLER_T6963C] = {
		.id = CONTROLLER_T6963C,
		.name = "t6963c",
		.driver = &t6963c_driver,
		.cell_height = 8,
		.has_narrow_cells = true,
		.can_mix = true,
		.cursor_cells = 1,
		.cursor_max_height = 8,
		.check_size = check_t6963c_size,
	},
};

const struct controller *controller_at(unsigned int index)
{
	return index < ARRAY_SIZE(controllers) ? &controllers[index] : NULL;
}

const struct controller *controller_find(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(controllers); i++)
		if (strcasecmp(controllers[i].name, name) == 0)
			return &controllers[i];
	return NULL;
}
