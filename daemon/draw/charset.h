/* Between Unicode and the codes by which a font knows its glyphs. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include <ft2build.h>
#include FT_FREETYPE_H

#define CHARSET_CODES 256

struct charset {
	bool is_unicode;
	uint16_t characters[CHARSET_CODES]; /* Otherwise, what each code stands for, or 0. */
};

/* Selects a character map of the font, and learns what its codes mean. */
void charset_init(struct charset *charset, FT_Face file);

/* Both return 0 if there is none. */
uint32_t charset_code(const struct charset *charset, uint32_t codepoint);
uint32_t charset_codepoint(const struct charset *charset, uint32_t code);
