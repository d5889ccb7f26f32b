#include "daemon/front/lcdproc/text.h"

#include <errno.h>
#include <stdlib.h>
#include <utf8proc.h>

#include "daemon/draw/text.h"
#include "daemon/draw/unicode.h"

#define CODEPOINT_BITS 21
#define CODEPOINT_MASK ((1U << CODEPOINT_BITS) - 1)

char *lp_text_append(char *end, uint64_t cell)
{
	for (cell &= ~LP_WIDE; cell; cell >>= CODEPOINT_BITS)
		end += utf8proc_encode_char((int32_t)(cell & CODEPOINT_MASK), (uint8_t *)end);
	*end = '\0';
	return end;
}

bool lp_cell_is_right_to_left(uint64_t cell)
{
	char text[LP_CELL_MAX_BYTES + 1];

	lp_text_append(text, cell);
	return text_is_right_to_left(text);
}

/* The last mark is kept in preference to those between, as it may be the alef of a lam. */
static uint64_t cell_of(const struct character *character)
{
	uint64_t marks =
		character->mark_count > 1 ? character->marks[character->mark_count - 1] : 0;

	marks = marks << CODEPOINT_BITS | character->marks[0];
	return marks << CODEPOINT_BITS | character->codepoint;
}

/* With no cells, it only counts them. */
static int fill(uint64_t *cells, const char *utf8)
{
	struct characters characters = { .at = utf8 };
	struct character character;
	int length = 0;

	while (characters_next(&characters, &character)) {
		if (cells && character.cells == 2) {
			cells[length] = cell_of(&character) | LP_WIDE;
			cells[length + 1] = LP_WIDE_TAIL;
		} else if (cells) {
			cells[length] = character.cells ? cell_of(&character) : ' ';
		}
		length += character.cells == 2 ? 2 : 1;
	}
	return length;
}

int lp_text_decode(struct lp_text *text, const char *word, const struct lp_charset *charset)
{
	char utf8[LP_RECODED_BYTES];
	int length;

	lp_charset_read(charset, word, utf8);
	*text = (struct lp_text){ 0 };
	length = fill(NULL, utf8);
	if (length == 0)
		return 0;
	text->cells = malloc(length * sizeof(*text->cells));
	if (!text->cells)
		return -ENOMEM;
	text->length = fill(text->cells, utf8);
	return 0;
}
