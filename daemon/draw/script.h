/* What drawing needs to know about the world's scripts. */
#pragma once

#include "daemon/draw/glyph.h"

/* Letters, digits and marks, for which a blank glyph is no glyph. */
bool script_needs_ink(uint32_t codepoint);

/* advance is the mark's own, in the face that it comes from. */
enum mark_place script_mark_place(uint32_t mark, int advance);

/* Finds the sides on which a stroke of the glyph runs on into its neighbour. */
void script_find_joins(uint32_t codepoint, const struct glyph *glyph, bool *left, bool *right);

bool script_has_case(uint32_t codepoint);
bool script_is_capital(uint32_t codepoint);	/* That has a small letter. */
bool script_is_arabic(uint32_t codepoint);	/* In any of its forms. */
bool script_is_south_asian(uint32_t codepoint); /* From Devanagari to Thai and Lao. */
