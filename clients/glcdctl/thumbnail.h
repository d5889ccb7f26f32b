/* A picture of any size, made upright, grey and small enough for a request as its rows come. */
#pragma once

#include "common/exif.h"
#include "protocol/image/decoder.h"

/* Twice the widest glass, and small enough for a message even if it does not compress. */
#define THUMBNAIL_MAX_SIDE 512

struct thumbnail;

/* ink is as in the file's header. Returns NULL if out of memory. */
struct thumbnail *thumbnail_new(struct size size, struct orientation orientation, bool ink);
void thumbnail_free(struct thumbnail *thumbnail);

void thumbnail_add(struct thumbnail *thumbnail, const struct pixel_run *run);

/* A PNG, or a PBM for ink, in base64. The caller frees it. Returns NULL if out of memory. */
char *thumbnail_encode(const struct thumbnail *thumbnail);
