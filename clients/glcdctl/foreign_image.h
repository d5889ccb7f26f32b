/* GIF and BMP, through stb_image. It is not hardened, so the daemon does not hold it. */
#pragma once

#include "protocol/image/decoder.h"

/* Returns NULL if the file is neither. */
const struct image_decoder *foreign_decoder_for(struct bytes data);
