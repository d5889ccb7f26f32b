#include "common/utf8.h"

#include <string.h>
#include <utf8proc.h>

size_t utf8_valid_length(const char *text, size_t length)
{
	const utf8proc_uint8_t *bytes = (const utf8proc_uint8_t *)text;
	size_t at = 0;

	while (at < length) {
		utf8proc_int32_t codepoint;
		utf8proc_ssize_t size =
			bytes[at] < 0x80 ? 1
					 : utf8proc_iterate(bytes + at, length - at, &codepoint);

		if (size < 0)
			break;
		at += size;
	}
	return at;
}

void utf8_repair(char *text)
{
	size_t length = strlen(text);

	for (size_t at = 0; (at += utf8_valid_length(text + at, length - at)) < length;)
		text[at] = '?';
}

size_t utf8_control_length(const char *text)
{
	const unsigned char *at = (const unsigned char *)text;

	if (at[0] == 0xc2 && at[1] >= 0x80 && at[1] < 0xa0)
		return 2;
	return at[0] < ' ' || at[0] == 0x7f;
}
