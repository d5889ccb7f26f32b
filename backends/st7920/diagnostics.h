#pragma once

#include "backends/diagnose/diagnostics.h"

extern const struct diagnostics st7920_diagnostics;
