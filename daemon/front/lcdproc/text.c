#include "daemon/front/lcdproc/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "common/utf8.h"
#include "daemon/draw/unicode.h"
#include "daemon/front/lcdproc/limit.h"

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

int lp_text_decode(struct lp_text *text, const char *word)
{
	char recoded[2 * LP_LIMIT_LINE_BYTES + 1], *end = recoded;
	size_t size = strlen(word);
	int length;

	if (utf8_valid_length(word, size) < size) {
		for (size_t i = 0; i < size; i++)
			end = lp_text_append(end, (unsigned char)word[i]);
		word = recoded;
	}
	*text = (struct lp_text){ 0 };
	length = fill(NULL, word);
	if (length == 0)
		return 0;
	text->cells = malloc(length * sizeof(*text->cells));
	if (!text->cells)
		return -ENOMEM;
	text->length = fill(text->cells, word);
	return 0;
}
