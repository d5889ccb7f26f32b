/* A client of an MQTT broker. Its options are a struct mqtt_options. */
#pragma once

#include "daemon/front/front_end.h"

extern const struct front_end mqtt_front_end;
