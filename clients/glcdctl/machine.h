/* This machine's readings, from /proc and /sys. */
#pragma once

#include <limits.h>
#include <net/if.h>
#include <netinet/in.h>
#include <stdint.h>

/* Text that the machine lacks is empty, and such a number is NAN. */
struct readings {
	char host[HOST_NAME_MAX + 1], address[INET6_ADDRSTRLEN];
	double cpu, memory, disk; /* Per cent in use. */
	double celsius;
	double received, sent; /* Bytes a second. */
	double uptime_s;
};

/* Set root, and zero the rest. */
struct machine {
	const char *root;      /* Put before every path: "" unless in a container. */
	char sensor[PATH_MAX]; /* Under the root; empty until one is found. */

	/* What rates are measured against. */
	int64_t then_us;
	double busy_ticks, all_ticks;
	char interface[IF_NAMESIZE];
	double received, sent;
};

/* The processor's and the network's are over the time since the last call, so NAN at first. */
void machine_read(struct machine *machine, struct readings *readings);
