#include "clients/libglcdd/socket.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "clients/libglcdd/lookup.h"

#define KEEPALIVE_IDLE_S 30
#define KEEPALIVE_INTERVAL_S 10
#define SILENCE_MAX_MS 60000

/* The kernel's ETIMEDOUT ends a connection, where that of a deadline may do no harm. */
static int last_error(void)
{
	return errno == ETIMEDOUT ? -EHOSTUNREACH : -errno;
}

static int socket_send(struct stream *stream, const char *bytes, size_t size,
		       struct deadline deadline)
{
	while (size > 0) {
		ssize_t sent = send(stream->fd, bytes, size, MSG_NOSIGNAL);
		int err;

		if (sent >= 0) {
			bytes += sent;
			size -= sent;
			continue;
		}
		err = errno == EAGAIN ? deadline_poll(deadline, stream->fd, POLLOUT) : last_error();
		if (err < 0)
			return err;
	}
	return 0;
}

static ssize_t socket_receive(struct stream *stream, char *bytes, size_t size,
			      struct deadline deadline)
{
	ssize_t received;

	do {
		int err = deadline_poll(deadline, stream->fd, POLLIN);

		if (err < 0)
			return err;
		received = recv(stream->fd, bytes, size, 0);
	} while (received < 0 && errno == EAGAIN);

	if (received < 0)
		return last_error();
	return received ? received : -ECONNRESET;
}

static void socket_close(struct stream *stream)
{
	close(stream->fd);
	free(stream);
}

static int await_connection(int fd, struct deadline deadline)
{
	int err = deadline_poll(deadline, fd, POLLOUT);
	socklen_t size = sizeof(err);

	if (err < 0)
		return err;
	return getsockopt(fd, SOL_SOCKET, SO_ERROR, &err, &size) < 0 ? -errno : -err;
}

/* Returns a descriptor or a negative errno. */
static int connect_to(const struct sockaddr *address, socklen_t size, struct deadline deadline)
{
	int fd = socket(address->sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	int err;

	if (fd < 0)
		return -errno;

	/* A Unix socket whose backlog is full gives EAGAIN, and nothing to poll for. */
	do
		err = connect(fd, address, size) < 0 ? -errno : 0;
	while (err == -EAGAIN && (err = deadline_pause(deadline)) == 0);

	if (err == -EINPROGRESS)
		err = await_connection(fd, deadline);
	if (err < 0) {
		close(fd);
		return err;
	}
	return fd;
}

static int connect_unix(const char *path, const struct stream_setup *setup)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	int fd;

	memcpy(address.sun_path, path, strlen(path) + 1);
	fd = connect_to((const struct sockaddr *)&address, sizeof(address), setup->deadline);
	if (fd < 0)
		failure_describe(setup->failure, "cannot connect to %s: %s%s", path, strerror(-fd),
				 fd == -EACCES ? "; join the socket's group, and log in again"
					       : "");
	return fd;
}

static void set_option(int fd, int level, int name, int value)
{
	setsockopt(fd, level, name, &value, sizeof(value));
}

static int connect_tcp(const struct endpoint *endpoint, const struct stream_setup *setup)
{
	struct addrinfo *found;
	int err = lookup_host(&found, endpoint, setup);
	int fd = -EHOSTUNREACH, left = 0;

	if (err < 0)
		return err;
	for (const struct addrinfo *at = found; at; at = at->ai_next)
		left++;
	for (const struct addrinfo *at = found; at && fd < 0; at = at->ai_next)
		fd = connect_to(at->ai_addr, at->ai_addrlen,
				deadline_share(setup->deadline, left--));
	freeaddrinfo(found);

	if (fd < 0)
		return failure_set(setup->failure, fd, "cannot connect to %s port %s: %s",
				   endpoint->name, endpoint->port, strerror(-fd));

	/* Or the last piece of a request would wait for the others to be acknowledged. */
	set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1);

	/* A board that loses power says nothing. The last limits both probes and unanswered data.
	 */
	set_option(fd, SOL_SOCKET, SO_KEEPALIVE, 1);
	set_option(fd, IPPROTO_TCP, TCP_KEEPIDLE, KEEPALIVE_IDLE_S);
	set_option(fd, IPPROTO_TCP, TCP_KEEPINTVL, KEEPALIVE_INTERVAL_S);
	set_option(fd, IPPROTO_TCP, TCP_USER_TIMEOUT, SILENCE_MAX_MS);
	return fd;
}

int socket_open(struct stream **stream, const struct endpoint *endpoint,
		const struct stream_setup *setup)
{
	static const struct stream_ops ops = { socket_send, socket_receive, socket_close };
	int fd = endpoint->kind == ENDPOINT_UNIX ? connect_unix(endpoint->name, setup)
						 : connect_tcp(endpoint, setup);

	if (fd < 0)
		return fd;
	*stream = malloc(sizeof(**stream));
	if (!*stream) {
		close(fd);
		return failure_no_memory(setup->failure);
	}
	**stream = (struct stream){ .ops = &ops, .fd = fd };
	return 0;
}
