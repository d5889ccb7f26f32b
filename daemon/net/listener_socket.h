/* Listening sockets, and the files that Unix ones leave behind. */
#pragma once

#include <sys/types.h>

#include "daemon/net/address.h"

#define SOCKET_GROUP_OWN ((gid_t)-1)

struct socket_access {
	mode_t mode;
	gid_t group;
};

/*
 * Returns a non-blocking socket that listens, or a negative errno. It replaces a Unix socket on
 * which nobody listens, and no other file.
 */
int listener_socket_open(const struct address *address, const struct socket_access *access,
			 struct reason *reason);

/* These are for a socket that was inherited, and return 0 or -EINVAL. */
int listener_socket_address(int fd, struct address *address, struct reason *reason);
int listener_socket_adopt(int fd, struct reason *reason);

/* Removes a closed Unix socket's file, unless another daemon has taken the path meanwhile. */
void listener_socket_remove(const struct address *address);
