#include "tests/bench/writes_workloads.h"

#include <math.h>
#include <stdio.h>

#include "common/array.h"
#include "daemon/draw/text.h"
#include "tests/support/random.h"

#define LINE_MAX_BYTES 128
#define CYRILLIC_A 0x430

static void wipe(struct easel *easel)
{
	bitmap_init(&easel->frame.graphics, easel->module->width, easel->module->height);
}

static void put(struct easel *easel, const char *font, int x, int y, const char *text)
{
	struct text_style style = { .font = fonts_find(easel->fonts, font), .color = COLOR_ON };

	draw_text(&easel->frame.graphics, (struct rect){ x, y, TEXT_UNBOUNDED, TEXT_UNBOUNDED },
		  text, &style);
}

static int line_height(struct easel *easel, const char *font)
{
	return font_height(fonts_find(easel->fonts, font));
}

static void log_line(int number, char line[LINE_MAX_BYTES])
{
	static const char *const events[] = {
		"eth0: link up, 1000 Mbps",	 "backup finished",
		"sshd: session opened for pi",	 "door closed",
		"boiler flow 54.5 C, return 41", "usb 1-1.3: new device",
		"clock stepped by 0.02 s",
	};
	struct random random = { number };

	(void)snprintf(line, LINE_MAX_BYTES, "%02d:%02d %s", number / 8 % 60, number * 7 % 60,
		       events[random_between(&random, 0, ARRAY_SIZE(events) - 1)]);
}

static void draw_clock(struct easel *easel, int tick)
{
	char text[LINE_MAX_BYTES];

	(void)snprintf(text, sizeof(text), "12:%02d:%02d", 34 + tick / 60, tick % 60);
	wipe(easel);
	put(easel, "large", 8, 2, text);
}

static void draw_dashboard(struct easel *easel, int tick)
{
	static const char *const names[] = { "cpu", "mem", "temp", "disk", "net", "load" };
	int height = line_height(easel, "small"), room = easel->module->width - 60;

	wipe(easel);
	for (int row = 0; (row + 1) * height <= easel->module->height; row++) {
		int value = (int)(50 + 40 * sin(row + tick * 0.02 * (row % 4)));
		char text[LINE_MAX_BYTES];

		(void)snprintf(text, sizeof(text), "%-4s %2d%%", names[row % ARRAY_SIZE(names)],
			       value);
		put(easel, "small", 0, row * height, text);
		draw_fill(&easel->frame.graphics,
			  (struct rect){ 60, row * height + 1, room * value / 100, height - 2 },
			  COLOR_ON);
	}
}

static void draw_graph(struct easel *easel, int tick)
{
	struct point from = { 0 };

	wipe(easel);
	for (int x = 0; x < easel->module->width; x++) {
		double level = 0.5 + 0.3 * sin((x + tick) / 17.0) + 0.15 * sin((x + tick) / 5.0);
		struct point to = { x, (int)(level * easel->module->height) };

		draw_line(&easel->frame.graphics, x ? from : to, to, COLOR_ON);
		from = to;
	}
}

/* As many lines as fit, from the one with this number on. */
static void draw_lines(struct easel *easel, const char *font, int number)
{
	int height = line_height(easel, font);

	wipe(easel);
	for (int y = easel->module->height - height; y > -height; y -= height) {
		char line[LINE_MAX_BYTES];

		log_line(number--, line);
		put(easel, font, 0, y, line);
	}
}

static void draw_log(struct easel *easel, int tick)
{
	draw_lines(easel, "small", 100 + tick);
}

static void draw_tiny_log(struct easel *easel, int tick)
{
	draw_lines(easel, "tiny", 100 + tick);
}

static void draw_pages(struct easel *easel, int tick)
{
	if (tick % 2)
		draw_lines(easel, "small", 100);
	else
		draw_dashboard(easel, 0);
}

static void draw_noise(struct easel *easel, int tick)
{
	struct random random = { tick };

	for (int y = 0; y < easel->module->height; y++)
		for (int i = 0; i < easel->module->width / 8; i++)
			easel->frame.graphics.rows[y][i] = random_next(&random);
}

/* The letters a to z become the same number of others, from first_letter on. */
static void fill_grid(struct easel *easel, int tick, uint32_t first_letter)
{
	for (int row = 0; row < easel->module->rows; row++) {
		char line[LINE_MAX_BYTES] = { 0 };

		log_line(tick + row, line);
		for (int col = 0; col < easel->module->cols; col++) {
			uint32_t codepoint = line[col] ? (uint32_t)line[col] : ' ';
			struct cell_dots dots[2];

			if (codepoint >= 'a' && codepoint <= 'z')
				codepoint += first_letter - 'a';
			easel->glyphs.lookup(easel->glyphs.context, codepoint, false, dots);
			easel->frame.cells[row][col] = (struct cell){ codepoint, 0, dots[0] };
		}
	}
}

static void draw_grid_log(struct easel *easel, int tick)
{
	fill_grid(easel, tick, 'a');
}

static void draw_cyrillic_log(struct easel *easel, int tick)
{
	fill_grid(easel, tick, CYRILLIC_A);
}

const struct workload workloads[] = {
	{ "clock", draw_clock },
	{ "dashboard", draw_dashboard },
	{ "graph", draw_graph },
	{ "log", draw_log },
	{ "log, tiny", draw_tiny_log },
	{ "two pages", draw_pages },
	{ "noise", draw_noise },
	{ "grid log", draw_grid_log },
	{ "in Cyrillic", draw_cyrillic_log },
	{ "weather", draw_weather },
	{ "monitor", draw_monitor },
	{ "now-playing", draw_now_playing },
	{ "departures", draw_departures },
	{ "clock-log", draw_clock_log },
	{ NULL, NULL },
};
