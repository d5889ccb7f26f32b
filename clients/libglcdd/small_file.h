/* The token file and the CA file, in any Unicode encoding. */
#pragma once

#include "clients/libglcdd/failure.h"

/*
 * Sets *text, which the caller frees, to the file's text less the white space around it. kind is
 * what a failure calls the file. Returns 0 or a negative errno; an empty file is a failure.
 */
int small_file_read(char **text, const char *path, const char *kind, struct failure *failure);
