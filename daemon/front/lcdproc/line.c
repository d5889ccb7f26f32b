#include "daemon/front/lcdproc/line.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "protocol/foreign.h"

#define BLANKS " \t"

static enum lp_line_result end_line(struct lp_line *line, bool whole)
{
	size_t size = line->size;

	line->text[size] = '\0';
	line->size = 0;
	line->skipping = !whole;
	if (foreign_is_http(line->text, size, whole) || foreign_is_tls(line->text, size))
		return LP_LINE_FOREIGN;
	if (!whole)
		return LP_LINE_TOO_LONG;
	return size ? LP_LINE_READY : LP_LINE_MORE;
}

enum lp_line_result lp_line_feed(struct lp_line *line, const char *bytes, size_t size, size_t *used)
{
	for (*used = 0; *used < size;) {
		char byte = bytes[(*used)++];

		/* Some clients written in C send each string with its terminator. */
		if (byte == '\n' || byte == '\r' || byte == '\0')
			return end_line(line, true);
		if (line->size == LP_LIMIT_LINE_BYTES)
			return end_line(line, false);
		if (!line->skipping)
			line->text[line->size++] = byte;
	}
	return LP_LINE_MORE;
}

static char unescape(char letter)
{
	switch (letter) {
	case 'n':
		return '\n';
	case 'r':
		return '\r';
	case 't':
		return '\t';
	default:
		return letter;
	}
}

/*
 * A quote may open in the middle of a word, and its closing ends the word. Braces do not nest.
 * Returns what follows the word, or NULL if it is unfinished.
 */
static char *take_word(char *from)
{
	char *to = from, closing = '\0';

	while (*from) {
		char byte = *from++;

		if (closing ? byte == closing : strchr(BLANKS, byte) != NULL) {
			closing = '\0';
			break;
		}
		if (byte == '\\' && !*from)
			return NULL;
		if (byte == '\\')
			*to++ = unescape(*from++);
		else if (!closing && (byte == '"' || byte == '{'))
			closing = byte == '{' ? '}' : '"';
		else
			*to++ = byte;
	}
	*to = '\0';
	return closing ? NULL : from;
}

int lp_words_split(struct lp_words *words, char *text)
{
	for (words->count = 0;; words->count++) {
		text += strspn(text, BLANKS);
		if (!*text)
			return 0;
		if (words->count == LP_LIMIT_WORDS)
			return -E2BIG;
		words->at[words->count] = text;
		text = take_word(text);
		if (!text)
			return -EINVAL;
	}
}

int lp_number(const char *word, int bound)
{
	long number = strtol(word, NULL, 10);

	return MAX(MIN(number, bound), -bound);
}

bool lp_starts_with_digit(const char *word)
{
	return *word >= '0' && *word <= '9';
}

const char *lp_option_name(const char *word)
{
	return word + (*word == '-');
}

int lp_choice(const char *word, const char *const *choices)
{
	for (int i = 0; choices[i]; i++)
		if (strcmp(choices[i], word) == 0)
			return i;
	return -ENOENT;
}
