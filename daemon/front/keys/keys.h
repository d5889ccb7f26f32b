/* Buttons, an encoder and input devices. Its options are a struct keys_options. */
#pragma once

#include "daemon/front/front_end.h"

extern const struct front_end keys_front_end;
