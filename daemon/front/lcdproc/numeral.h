/* Big digits of seven segments, which fit cells of any size. */
#pragma once

#include "daemon/front/lcdproc/batch.h"

/* The box is a digit's. A colon, which is LP_NUM_COLON, takes the first third of it. */
void lp_numeral_draw(struct lp_batch *batch, struct rect box, int digit);
