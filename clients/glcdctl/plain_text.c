#include "clients/glcdctl/plain_text.h"

#include <string.h>

#include "common/utf8.h"

#define DEL 0x7f
#define UTF8_MAX_BYTES 4

static bool is_continuation(unsigned char byte)
{
	return (byte & 0xc0) == 0x80;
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
	if (escape_takes(&text->escape, byte))
		return NULL;
	if (byte == '\n' || byte == '\r') {
		bool wanted = text->size > 0 || (byte == '\n' && !text->ended);

		text->ended = text->ended && byte == '\r';
		return wanted ? end_line(text, byte == '\r') : NULL;
	}
	if (byte == '\b') {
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
