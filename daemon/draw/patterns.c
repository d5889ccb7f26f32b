#include "daemon/draw/patterns.h"

#include <stdio.h>
#include <sys/param.h>

#define TICK_DOTS 2
#define MAJOR_TICK_DOTS 4
#define MAJOR_TICK_CELLS 4
#define MAJOR_TICK_ROWS 8

/* Ticks at every cell along the top, and at every eighth row down both sides. */
static void draw_rulers(struct bitmap *bitmap, int cell_width)
{
	for (int x = 0; x < bitmap->width; x += cell_width) {
		int length = x / cell_width % MAJOR_TICK_CELLS ? TICK_DOTS : MAJOR_TICK_DOTS;

		draw_fill(bitmap, (struct rect){ x, 1, 1, length }, COLOR_ON);
	}
	for (int y = 0; y < bitmap->height; y += MAJOR_TICK_ROWS) {
		draw_fill(bitmap, (struct rect){ 1, y, TICK_DOTS, 1 }, COLOR_ON);
		draw_fill(bitmap, (struct rect){ bitmap->width - 1 - TICK_DOTS, y, TICK_DOTS, 1 },
			  COLOR_ON);
	}
}

/* Each byte of a ramp has one data line high, so a swapped or stuck line breaks the slope. */
static void draw_ramps(struct bitmap *bitmap, struct rect area, int cell_width)
{
	for (int x = area.x; x < area.x + area.w; x++) {
		struct rect dot = { x, area.y + x % cell_width, 1, 1 };

		draw_fill(bitmap, rect_intersect(dot, area), COLOR_ON);
	}
}

static void draw_checkerboard(struct bitmap *bitmap, struct rect area)
{
	area = rect_intersect(area, rect_of(bitmap));
	for (int y = area.y; y < area.y + area.h; y++)
		for (int x = area.x; x < area.x + area.w; x++)
			bitmap_set(bitmap, x, y, (x + y) % 2);
}

static bool fits(const char *text, struct rect area, struct text_style style)
{
	struct size size = measure_text(text, area.w, &style);

	return size.w <= area.w && size.h <= area.h;
}

/* Falls back on the default font: a smaller one is too hard to read at a glance. */
static struct text_style largest_style(struct fonts *fonts, const char *text, struct rect area)
{
	struct text_style style = { .scale = 1, .align = ALIGN_CENTER };
	const struct font *smallest = fonts_find(fonts, FONT_DEFAULT);
	size_t index = 0;

	do
		style.font = fonts_by_size(fonts, index++);
	while (style.font != smallest && !fits(text, area, style));
	return style;
}

void draw_test_pattern(struct bitmap *bitmap, struct fonts *fonts, const struct module *module)
{
	int cell = module->cell_width;
	struct rect inside = rect_inset(rect_of(bitmap), cell, MAJOR_TICK_DOTS + 2);
	struct rect ramps = { cell, bitmap->height - 3 - cell, inside.w / cell * cell, cell };
	int side = MAX(MIN(ramps.y - 2 - inside.y, inside.w / 5), 0);
	struct rect middle = { inside.x, inside.y, inside.w, MAX(ramps.y - 2 - inside.y, 0) };
	struct rect patch = { middle.x, middle.y + (middle.h - side) / 2, side, side };
	struct rect caption = rect_inset(middle, side + 1, 0);
	struct text_style style;
	char text[48];

	bitmap_init(bitmap, bitmap->width, bitmap->height);
	draw_rect(bitmap, rect_of(bitmap), 0, false, COLOR_ON);
	draw_rulers(bitmap, cell);
	draw_ramps(bitmap, ramps, cell);
	draw_checkerboard(bitmap, patch);
	patch.x = middle.x + middle.w - side;
	draw_rect(bitmap, patch, side, true, COLOR_ON);

	snprintf(text, sizeof(text), "%dx%d%ccell %dx%d", module->width, module->height,
		 middle.h >= 16 ? '\n' : ' ', cell, module->cell_height);
	style = largest_style(fonts, text, caption);
	caption.y += MAX(caption.h - measure_text_height(text, caption.w, &style), 0) / 2;
	draw_text(bitmap, caption, text, &style);
}
