#include "daemon/front/lcdproc/charset.h"

#include <assert.h>
#include <errno.h>
#include <iconv.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "common/utf8.h"

#define REPLACEMENT "\xef\xbf\xbd"
#define CONTINUATIONS_MAX 3

struct lp_charset {
	iconv_t to_utf8;
};

int lp_charset_open(struct lp_charset **charset, const char *name)
{
	iconv_t to_utf8;

	*charset = NULL;
	if (strcasecmp(name, "ISO-8859-1") == 0) /* It then needs none of iconv's modules. */
		return 0;
	to_utf8 = iconv_open("UTF-8", name);
	if ((intptr_t)to_utf8 == -1)
		return -errno;
	*charset = malloc(sizeof(**charset));
	if (!*charset) {
		iconv_close(to_utf8);
		return -ENOMEM;
	}
	(*charset)->to_utf8 = to_utf8;
	return 0;
}

void lp_charset_close(struct lp_charset *charset)
{
	if (charset)
		iconv_close(charset->to_utf8);
	free(charset);
}

static size_t count_continuations(const char *text)
{
	size_t count = 0;

	while (count < CONTINUATIONS_MAX && (text[count] & 0xc0) == 0x80)
		count++;
	return count;
}

/* The length of the unfinished character that the text starts with, or 0. */
static size_t unfinished_length(const char *text)
{
	size_t length = *text ? 1 + count_continuations(text + 1) : 0;

	return length < (size_t)utf8proc_utf8class[(unsigned char)*text] ? length : 0;
}

/*
 * Clients cut text to the width by bytes, at either end, and may then pad it or add dots. Such a
 * word is UTF-8 if enough of its other characters show that.
 */
static bool read_cut_utf8(const char *word, size_t proof, char *utf8)
{
	const char *start = word + count_continuations(word);
	size_t whole = utf8_valid_length(start, strlen(start)), multibyte = 0;
	const char *padding = start + whole + unfinished_length(start + whole);

	for (size_t i = 0; i < whole; i++)
		multibyte += (unsigned char)start[i] >= 0xc0;
	if (multibyte < proof || padding[strspn(padding, " .")] != '\0')
		return false;
	stpcpy(mempcpy(utf8, start, whole), padding);
	return true;
}

static void read_latin1(const char *word, char *utf8)
{
	for (; *word; word++)
		utf8 += utf8proc_encode_char((unsigned char)*word, (uint8_t *)utf8);
	*utf8 = '\0';
}

/* A character that is cut short is left out, and a byte that means nothing is marked. */
static void recode(iconv_t to_utf8, const char *word, char *utf8)
{
	size_t left = strlen(word), room = LP_RECODED_BYTES - 1;
	char *from = (char *)word, *to = utf8;

	while (iconv(to_utf8, &from, &left, &to, &room) == (size_t)-1 && errno == EILSEQ && left &&
	       room >= strlen(REPLACEMENT)) {
		to = stpcpy(to, REPLACEMENT);
		room -= strlen(REPLACEMENT);
		from++, left--;
	}
	iconv(to_utf8, NULL, NULL, &to,
	      &room); /* Some hold a letter back, in case a mark follows. */
	*to = '\0';
	utf8_repair(utf8);
}

void lp_charset_read(const struct lp_charset *charset, const char *word,
		     char utf8[LP_RECODED_BYTES])
{
	size_t size = strlen(word);

	assert(size <= LP_LIMIT_LINE_BYTES);
	/* In other charsets one pair of letters may well pass for UTF-8, as in CP1251's "Лёд". */
	if (utf8_valid_length(word, size) == size)
		memcpy(utf8, word, size + 1);
	else if (read_cut_utf8(word, charset ? 2 : 1, utf8))
		return;
	else if (charset)
		recode(charset->to_utf8, word, utf8);
	else
		read_latin1(word, utf8);
}
