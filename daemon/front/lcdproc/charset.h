/* The protocol names no encoding, so each word is read as UTF-8 if it can be, and else recoded. */
#pragma once

#include "daemon/front/lcdproc/limit.h"

#define LP_RECODED_BYTES (3 * LP_LIMIT_LINE_BYTES + 1)

struct lp_charset;

/* Takes a name that iconv knows. Returns 0 or a negative errno. Latin-1 is a NULL charset. */
int lp_charset_open(struct lp_charset **charset, const char *name);

/* Harmless on NULL. */
void lp_charset_close(struct lp_charset *charset);

/* Writes the word, which must fit a line, as valid UTF-8. */
void lp_charset_read(const struct lp_charset *charset, const char *word,
		     char utf8[LP_RECODED_BYTES]);
