/* Other ways to write a character, for a font that lacks it. */
#pragma once

#include "daemon/draw/unicode.h"

/* Makes its accents marks of their own. Returns false, and changes nothing, if it has none. */
bool character_take_apart(struct character *character);

/*
 * Takes one step towards its plain letter: an accent less, or the usual form for a special one.
 * Returns false, and changes nothing, if any step would change the meaning.
 */
bool character_simplify(struct character *character);
