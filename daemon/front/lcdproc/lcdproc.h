/* LCDproc's protocol 0.3, as LCDd 0.5.9 speaks it. */
#pragma once

#include "daemon/front/front_end.h"
#include "daemon/front/lcdproc/options.h"

/* Its options are a struct lcdproc_options. */
extern const struct front_end lcdproc_front_end;
