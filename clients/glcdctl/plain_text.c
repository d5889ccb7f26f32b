#include "clients/glcdctl/plain_text.h"

#include <string.h>

#include "common/utf8.h"

#define ESC 0x1b
#define DEL 0x7f
#define UTF8_MAX_BYTES 4

static bool is_continuation(unsigned char byte)
{
	return (byte & 0xc0) == 0x80;
}

/* The grammar is ECMA-48's. A string ends with a bell or with ESC \, itself a short escape. */
static enum escape_state after(enum escape_state state, unsigned char byte)
{
	if (byte == ESC)
		return ESCAPE_BEGUN;
	if (state == ESCAPE_STRING)
		return byte == '\a' ? ESCAPE_NONE : ESCAPE_STRING;
	if (state == ESCAPE_SEQUENCE)
		return byte < '@' ? ESCAPE_SEQUENCE : ESCAPE_NONE;
	if (byte == '[')
		return ESCAPE_SEQUENCE;
	if (byte && strchr("]PX^_", byte))
		return ESCAPE_STRING;
	return byte < '0' ? ESCAPE_BEGUN : ESCAPE_NONE;
}

static const char *end_line(struct plain_text *text, bool early)
{
	text->line[text->size] = '\0';
	text->repaired |= utf8_valid_length(text->line, text->size) < text->size;
	text->size = 0;
	text->ended = early;
	utf8_repair(text->line);
	return text->line;
}

/* Whether the line is long enough to break, and not within a character. */
static bool is_full(const struct plain_text *text)
{
	size_t last = text->size - 1;

	if (text->size < PLAIN_TEXT_LINE_BYTES)
		return false;
	while (text->size - last < UTF8_MAX_BYTES && is_continuation(text->line[last]))
		last--;
	return text->size + 1 == sizeof(text->line) ||
	       utf8_valid_length(text->line + last, text->size - last) > 0;
}

const char *plain_text_feed(struct plain_text *text, unsigned char byte)
{
	if (byte == '\n' || byte == '\r') {
		bool wanted = text->size > 0 || (byte == '\n' && !text->ended);

		text->escape = ESCAPE_NONE; /* One that is cut short must not swallow the log. */
		text->ended = text->ended && byte == '\r';
		return wanted ? end_line(text, byte == '\r') : NULL;
	}
	if (byte == ESC || text->escape != ESCAPE_NONE) {
		text->escape = after(text->escape, byte);
	} else if (byte == '\b') {
		while (text->size > 0 && is_continuation(text->line[--text->size]))
			;
	} else if (byte == '\t' || (byte >= ' ' && byte != DEL)) {
		text->line[text->size++] = (char)byte;
		if (is_full(text))
			return end_line(text, true);
	}
	return NULL;
}

const char *plain_text_finish(struct plain_text *text)
{
	return text->size > 0 ? end_line(text, false) : NULL;
}
