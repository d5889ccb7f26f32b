/* The web page, which the build joins from clients/web/. */
#pragma once

#include <stddef.h>

extern const unsigned char page_html[];
extern const size_t page_size;

/* A Content-Security-Policy that lets the page's own style and script run, and no other. */
extern const char page_policy[];
