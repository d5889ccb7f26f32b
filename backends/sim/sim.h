/*
 * An emulated module, seen from its pins. It has no clock of its own: every call says what time
 * it is, in nanoseconds since any fixed moment. One thread at a time may use it.
 */
#pragma once

#include "backends/sim/types.h"

struct sim;

/*
 * A module that was powered up at now_ns, of a size that its controller's check_size() accepts.
 * Release with sim_free(). NULL if out of memory.
 */
struct sim *sim_new(const struct sim_config *config, int64_t now_ns);
void sim_free(struct sim *sim);

/* From now on the host drives these signals to these levels. The others are at rest. */
void sim_drive(struct sim *sim, uint32_t driven, uint32_t levels, int64_t now_ns);

/* What the host reads on D7 to D0. */
uint8_t sim_sample(struct sim *sim, int64_t now_ns);

/* Clocks bytes into SID, top bit first, in SPI mode 0. Returns the time of the last edge. */
int64_t sim_shift(struct sim *sim, const uint8_t *bytes, size_t count, uint32_t hz, int64_t now_ns);

/* The glass, in one phase of the controller's own blinking. */
void sim_look(const struct sim *sim, bool blink_hidden, struct sim_glass *glass);

/* Hands over the counts since the last call. */
void sim_take_counts(struct sim *sim, struct sim_counts *counts);

/* Misfortunes, for tests of healing. */
void sim_power_cycle(struct sim *sim, uint32_t seed, int64_t now_ns);
void sim_scramble(struct sim *sim, uint32_t seed); /* RAM, and every mode that can be restored. */
void sim_drop_strobe(struct sim *sim, unsigned int nth); /* 1 is the next write strobe or clock. */
