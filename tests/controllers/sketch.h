/* Ways to draw on a frame that need nothing of the daemon's. */
#pragma once

#include <uchar.h>

#include "backends/frame.h"
#include "tests/support/random.h"

/* Every character but the space is its own scatter of dots. The module must outlive the font. */
struct glyph_source sketch_font(struct module *module);

/* Both clip at the end of the row. A CJK character takes two cells. */
int sketch_character(struct frame *frame, const struct module *module, int row, int col,
		     uint32_t codepoint, uint32_t flags);
void sketch_text(struct frame *frame, const struct module *module, int row, int col,
		 const char32_t *text, uint32_t flags);

void sketch_clear_text(struct frame *frame, const struct module *module);

/* Both move the content up, or down if the distance is negative. What moves in is blank. */
void sketch_scroll_text(struct frame *frame, const struct module *module, int rows);
void sketch_scroll(struct bitmap *bitmap, int rows);

/* Fills the rows from top up to bottom with random dots. */
void sketch_noise(struct bitmap *bitmap, int top, int bottom, struct random *random);

/* Fills the graphics of a cell with one of many scatters of dots. Piece 0 is blank. */
void sketch_piece(struct frame *frame, const struct module *module, int row, int col,
		  uint32_t piece);

/* Fills a few cells, most of them near the top left, with pieces that mostly come back. */
void sketch_pieces(struct frame *frame, const struct module *module, struct random *random);

/* Makes one random change, of any of the kinds that a frame allows. */
void sketch_anything(struct frame *frame, const struct module *module, struct random *random);
