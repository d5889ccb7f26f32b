#pragma once

#include <stddef.h>

/* How many bytes at the start of the text are well-formed UTF-8. */
size_t utf8_valid_length(const char *text, size_t length);

/* Replaces with '?' each byte that is not part of a well-formed character. */
void utf8_repair(char *text);

/* The bytes of the control character, C1 included, that the text starts with; or 0. */
size_t utf8_control_length(const char *text);
