#pragma once

#include "backends/diagnose/diagnostics.h"

extern const struct diagnostics t6963c_diagnostics;
