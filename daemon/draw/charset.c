#include "daemon/draw/charset.h"

#include <endian.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include FT_BDF_H

#define ASCII_CODES 0x80
#define FIRST_PRIVATE 0xe000
#define LAST_PRIVATE 0xf8ff

/* Returns false, and changes nothing, if iconv knows no such name. */
static bool learn(struct charset *charset, const char *name)
{
	iconv_t decoder = iconv_open("UCS-2BE", name);

	if ((intptr_t)decoder == -1)
		return false;
	for (int code = 0; code < CHARSET_CODES; code++) {
		uint16_t character = 0;
		char byte = (char)code, *from = &byte, *to = (char *)&character;
		size_t from_size = sizeof(byte), to_size = sizeof(character);

		iconv(decoder, &from, &from_size, &to, &to_size);
		iconv(decoder, NULL, NULL, &to, &to_size); /* Some wait to see if a mark follows. */
		charset->characters[code] = be16toh(character);
	}
	iconv_close(decoder);
	return true;
}

/* X11 has two-part names, such as KOI8-R, microsoft-cp1251 and TIS620.2533-0. */
static void learn_x11(struct charset *charset, const char *registry, const char *encoding)
{
	char whole[64], first[32];

	snprintf(first, sizeof(first), "%.*s", (int)strcspn(registry, "."), registry);
	snprintf(whole, sizeof(whole), "%s-%s", first, encoding);
	if (strcasecmp(first, "JISX0201") == 0)
		learn(charset, "SHIFT_JIS");
	else if (!learn(charset, whole) && !learn(charset, encoding))
		learn(charset, first);
}

void charset_init(struct charset *charset, FT_Face file)
{
	const char *registry = NULL, *encoding = NULL;

	*charset = (struct charset){ .is_unicode = true };
	if (file->charmap || file->num_charmaps == 0)
		return;
	FT_Set_Charmap(file, file->charmaps[0]);
	FT_Get_BDF_Charset_ID(file, &encoding, &registry);
	/* Bitmap fonts that are made by hand often name no encoding. */
	if (!FT_IS_SFNT(file) && !FT_IS_SCALABLE(file) && !(registry && encoding))
		return;

	/* An encoding that nobody knows is still likely to agree about ASCII. */
	charset->is_unicode = false;
	for (int code = 0; code < ASCII_CODES; code++)
		charset->characters[code] = code;
	if (registry && encoding)
		learn_x11(charset, registry, encoding);
	else if (file->charmaps[0]->encoding == FT_ENCODING_APPLE_ROMAN)
		learn(charset, "MACINTOSH");
}

/* Fonts of symbols keep theirs here, where no letter can be mistaken. */
static bool is_private(uint32_t codepoint)
{
	return codepoint >= FIRST_PRIVATE && codepoint <= LAST_PRIVATE;
}

uint32_t charset_code(const struct charset *charset, uint32_t codepoint)
{
	if (charset->is_unicode || is_private(codepoint))
		return codepoint;
	for (uint32_t code = 0; code < CHARSET_CODES; code++)
		if (charset->characters[code] == codepoint)
			return code;
	return 0;
}

uint32_t charset_codepoint(const struct charset *charset, uint32_t code)
{
	if (charset->is_unicode || is_private(code))
		return code;
	return code < CHARSET_CODES ? charset->characters[code] : 0;
}
