/* The tests that come before the host has driven a data line. */
#pragma once

#include "backends/diagnose/tester.h"

/*
 * Goes through the cycles of the bus with the data lines as inputs, and sets the diagnosis's
 * levels. Returns VERDICT_SOUND if it is safe to write; otherwise _UNASKED, _SILENT or _UNSAFE.
 */
enum verdict listen_to_module(struct tester *tester, struct diagnosis *diagnosis);
