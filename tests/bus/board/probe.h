/*
 * Lines that lead to the test and not to the module. A line is one if probes/N.level is in the
 * board's folder, where N is the board's number for it.
 *
 *   N.level  Its levels as digits, the present one last. An output adds to it.
 *   N.edges  A FIFO, into which the test writes the kernel's records of edges.
 *   N.watch  Made when edges are asked for: the version of those records, and the bias.
 */
#pragma once

#include <stdbool.h>

/* Returns a descriptor of N.level, or -1 if the line is no probe. */
int probe_open(int line);
int probe_get(int fd);
void probe_set(int fd, int level);

/* Returns a descriptor of N.edges. */
int probe_watch(int line, int version, bool pull_up, bool pull_down);
