#include "daemon/net/client_socket.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

/* The kernel doubles these, for its own overhead. Left to itself, it grows them to megabytes. */
#define RECEIVE_BYTES (64 * 1024)
#define SEND_BYTES (32 * 1024)
#define LAST_SEND_BYTES (4 * SEND_BYTES)

/* A peer that lost its power is noticed in two minutes, and its transient screens go. */
#define KEEPALIVE_IDLE_S 60
#define KEEPALIVE_INTERVAL_S 10
#define KEEPALIVE_PROBES 6

static void set_option(int fd, int level, int name, int value)
{
	setsockopt(fd, level, name, &value, sizeof(value));
}

void client_socket_tune(int fd)
{
	set_option(fd, SOL_SOCKET, SO_RCVBUF, RECEIVE_BYTES);
	set_option(fd, SOL_SOCKET, SO_SNDBUF, SEND_BYTES);
	set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);
	set_option(fd, SOL_SOCKET, SO_KEEPALIVE, 1);
	set_option(fd, IPPROTO_TCP, TCP_KEEPIDLE, KEEPALIVE_IDLE_S);
	set_option(fd, IPPROTO_TCP, TCP_KEEPINTVL, KEEPALIVE_INTERVAL_S);
	set_option(fd, IPPROTO_TCP, TCP_KEEPCNT, KEEPALIVE_PROBES);
}

void client_socket_make_room(int fd)
{
	set_option(fd, SOL_SOCKET, SO_SNDBUF, LAST_SEND_BYTES);
}

bool client_socket_has_input(int fd)
{
	int bytes = 0;

	return ioctl(fd, FIONREAD, &bytes) == 0 && bytes > 0;
}

bool client_socket_has_hung_up(int fd)
{
	return poll(&(struct pollfd){ fd, .events = POLLRDHUP }, 1, 0) > 0;
}

bool client_socket_is_gone(int fd)
{
	return poll(&(struct pollfd){ .fd = fd }, 1, 0) > 0;
}
