/*
 * Numbers as they were spelt, such as "-12.50", ".5" or "1e3". Rounding works on the digits, so
 * 2.675 goes up, though the nearest double lies below it.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define DECIMAL_SPELT_BYTES 32

/* Returns the end of the finite number that the text starts with, after any spaces; or NULL. */
const char *decimal_end(const char *text);

/* The rest take text for which decimal_end() holds. This one leaves out zeros at the end. */
int decimal_places(const char *spelt);

/* Halves go away from zero, and zero has no sign. Returns false if the text has no room. */
bool decimal_round(const char *spelt, int places, char *text, size_t size);

/* The shortest that reads back as this finite number. */
void decimal_spell(double number, char text[DECIMAL_SPELT_BYTES]);
