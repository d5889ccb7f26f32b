#include "daemon/front/lcdproc/text.h"

#include <errno.h>
#include <stdlib.h>
#include <utf8proc.h>

#include "daemon/draw/unicode.h"

char *lp_text_append(char *end, uint32_t cell)
{
	if (cell != LP_WIDE_TAIL)
		end += utf8proc_encode_char((int32_t)(cell & ~LP_WIDE), (uint8_t *)end);
	*end = '\0';
	return end;
}

/* With no cells, it only counts them. */
static int fill(uint32_t *cells, const char *utf8)
{
	struct characters characters = { .at = utf8 };
	struct character character;
	int length = 0;

	while (characters_next(&characters, &character)) {
		if (cells && character.cells == 2) {
			cells[length] = character.codepoint | LP_WIDE;
			cells[length + 1] = LP_WIDE_TAIL;
		} else if (cells) {
			cells[length] = character.cells ? character.codepoint : ' ';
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
