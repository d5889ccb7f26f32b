/*
 * Makes a picture file into something that the daemon takes. PNG, JPEG and PNM go as they are if
 * they are within its limits. The rest become a thumbnail, and the daemon fits and dithers that.
 */
#pragma once

#include "clients/glcdctl/job.h"

/* Sets *base64, which the caller frees. "-" is standard input, and a raw file is not looked at. */
enum status picture_load(char **base64, const char *argument, bool raw);
