/* Any bytes as text: read, measured, drawn in a font that the first byte picks, and on the grid. */
#include <stdlib.h>
#include <string.h>

#include "daemon/draw/text.h"
#include "daemon/scene/grid.h"
#include "tests/fuzz/fuzz.h"

#define FONT_COUNT 5

static struct fonts *fonts;

static void require_clipped(const char *text, uint8_t choice)
{
	const struct rect box = { 70, 8, 61, 50 };
	const struct text_style style = { .font = fonts_at(fonts, choice % FONT_COUNT),
					  .align = choice / FONT_COUNT % 3,
					  .wrap = choice & 0x80,
					  .ellipsis = choice & 0x40 };
	struct size needed = measure_text(text, box.w, &style), drawn;
	struct bitmap bitmap;

	bitmap_init(&bitmap, 192, 64);
	drawn = draw_text(&bitmap, box, text, &style);
	require(drawn.w <= box.w && drawn.h <= needed.h, "it drew %dx%d", drawn.w, drawn.h);
	draw_fill(&bitmap, box, COLOR_OFF);
	require(bitmap_is_blank(&bitmap), "text has left its box");
}

/* The saved state writes each cell by itself. */
static void require_rewritable(const struct grid *grid, int row)
{
	char text[GRID_ROW_BYTES];
	struct character was, is;
	struct grid copy;

	grid_spell_row(grid, row, text);
	require_utf8(text);
	grid_init(&copy, grid->rows, grid->cols);
	for (int col = 0; col < grid->cols; col += was.cells) {
		was = grid_character(grid, row, col);
		bidi_spell(text, &was);
		grid_write(&copy, &(struct write_args){ row, text, .col = GIVEN(col) });
		is = grid_character(&copy, row, col);
		require(memcmp(&was, &is, sizeof(was)) == 0,
			"U+%04X at level %d comes back as U+%04X at %d", was.codepoint, was.level,
			is.codepoint, is.level);
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char *text = strndup((const char *)data, size);
	struct reason reason;
	struct printer printer;
	struct grid grid;

	require(text && (fonts || fonts_open(&fonts, NULL, 0, &reason) == 0), "it cannot start");
	require_clipped(text, *text);
	grid_init(&grid, 4, 17);
	for (printer_begin(&printer, &grid, text); !printer_step(&printer);)
		continue;
	grid_write(&grid, &(struct write_args){ 0, text, .col = GIVEN(3) });
	for (int row = 0; row < grid.rows; row++)
		require_rewritable(&grid, row);
	free(text);
	return 0;
}
