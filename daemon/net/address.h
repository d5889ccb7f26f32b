/* Where to listen: as the settings spell it, and as the kernel wants it. */
#pragma once

#include <netinet/in.h>
#include <stdbool.h>
#include <sys/socket.h>
#include <sys/un.h>

#include "common/reason.h"

#define ADDRESS_TEXT_MAX 128

struct host_port {
	char host[256]; /* Without brackets. */
	int port;
};

struct address {
	union {
		struct sockaddr any;
		struct sockaddr_in v4;
		struct sockaddr_in6 v6;
		struct sockaddr_un local;
		struct sockaddr_storage storage;
	};
	socklen_t length;
};

/* Takes HOST:PORT or [V6]:PORT apart, looking nothing up. Returns 0 or -EINVAL. */
int address_split(struct host_port *split, const char *text, struct reason *reason);

/* Whether it takes a resolver to find the host's addresses. */
bool address_is_name(const struct host_port *split);

/* Returns how many addresses the host has, at most max, or -EADDRNOTAVAIL. It may block. */
int address_resolve(struct address *addresses, int max, const struct host_port *split,
		    struct reason *reason);

/* Returns 0, or -EINVAL if a Unix socket cannot have that path. */
int address_from_path(struct address *address, const char *path, struct reason *reason);

/* Whether it is a Unix socket that a file's mode guards; an abstract one has none. */
bool address_is_file(const struct address *address);

/* Whether only this machine can connect to it. */
bool address_is_local(const struct address *address);

bool address_equal(const struct address *a, const struct address *b);
bool address_is_among(const struct address *address, const struct address *others, int count);

/* Spells it as the listen setting does. */
void address_format(const struct address *address, char text[ADDRESS_TEXT_MAX]);
