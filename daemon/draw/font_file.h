/*
 * A font's file as a stream for FreeType. Left to itself FreeType maps the file, and whoever then
 * writes to it crashes the daemon.
 */
#pragma once

#include <ft2build.h>
#include FT_FREETYPE_H

struct font_file;

/*
 * A file of up to keep_bytes is read whole, and outlives any change. A larger one is read as it is
 * needed. Returns 0 or a negative errno.
 */
int font_file_open(struct font_file **file, const char *path, size_t keep_bytes);
void font_file_close(struct font_file *file);

FT_Stream font_file_stream(struct font_file *file);

/* 0, or why reads fail from now on, as a negative errno: -ESTALE if the file has changed. */
int font_file_error(const struct font_file *file);
