#include "daemon/net/listener_socket.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define BACKLOG 1024

static int open_stream(int family)
{
	return socket(family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
}

static void set_option(int fd, int level, int name, int value)
{
	setsockopt(fd, level, name, &value, sizeof(value));
}

static int get_option(int fd, int name)
{
	socklen_t size = sizeof(int);
	int value;

	return getsockopt(fd, SOL_SOCKET, name, &value, &size) < 0 ? -1 : value;
}

static const char *advice(int error)
{
	switch (error) {
	case EADDRINUSE:
		return "; stop the program that listens there, or choose another address";
	case ENOENT:
		return "; create the socket's folder first";
	case EACCES:
		return "; choose a port above 1023, or a folder in which this user may write";
	default:
		return "";
	}
}

static int cannot_listen(int error, struct reason *reason)
{
	return reason_set(reason, -error, "cannot listen: %s%s", strerror(error), advice(error));
}

/* Returns 0 once the path is free. */
static int remove_if_stale(const struct address *address, struct reason *reason)
{
	const char *path = address->local.sun_path;
	struct stat status;
	int probe, error;

	if (lstat(path, &status) < 0)
		return errno == ENOENT ? 0 : cannot_listen(errno, reason);
	if (!S_ISSOCK(status.st_mode))
		return reason_set(reason, -EEXIST,
				  "the path exists and is not a socket; choose another");

	probe = open_stream(AF_UNIX);
	if (probe < 0)
		return cannot_listen(errno, reason);
	error = connect(probe, &address->any, address->length) < 0 ? errno : 0;
	close(probe);
	if (error != ECONNREFUSED)
		return cannot_listen(EADDRINUSE, reason);
	return unlink(path) < 0 ? cannot_listen(errno, reason) : 0;
}

static int set_access(const char *path, const struct socket_access *access, struct reason *reason)
{
	if (access->group != SOCKET_GROUP_OWN && lchown(path, (uid_t)-1, access->group) < 0)
		return reason_set(reason, -errno,
				  "cannot give the socket to socket-group: %s; this user must be a "
				  "member of that group",
				  strerror(errno));
	if (chmod(path, access->mode) < 0)
		return reason_set(reason, -errno, "cannot set socket-mode: %s", strerror(errno));
	return 0;
}

static int listen_on_file(int fd, const struct address *address, const struct socket_access *access,
			  struct reason *reason)
{
	int err = remove_if_stale(address, reason);

	if (err < 0)
		return err;
	if (bind(fd, &address->any, address->length) < 0)
		return cannot_listen(errno, reason);

	/* Nobody can connect before listen(), so the mode that bind() chose lets nobody in. */
	err = set_access(address->local.sun_path, access, reason);
	if (err == 0 && listen(fd, BACKLOG) < 0)
		err = cannot_listen(errno, reason);
	if (err < 0)
		unlink(address->local.sun_path);
	return err;
}

static int listen_on_port(int fd, const struct address *address, struct reason *reason)
{
	set_option(fd, SOL_SOCKET, SO_REUSEADDR, 1);
	if (address->any.sa_family == AF_INET6)
		set_option(fd, IPPROTO_IPV6, IPV6_V6ONLY, 1);
	if (bind(fd, &address->any, address->length) < 0 || listen(fd, BACKLOG) < 0)
		return cannot_listen(errno, reason);
	return 0;
}

int listener_socket_open(const struct address *address, const struct socket_access *access,
			 struct reason *reason)
{
	int fd = open_stream(address->any.sa_family);
	int err;

	if (fd < 0)
		return cannot_listen(errno, reason);
	err = address_is_file(address) ? listen_on_file(fd, address, access, reason)
				       : listen_on_port(fd, address, reason);
	if (err < 0) {
		close(fd);
		return err;
	}
	return fd;
}

static int not_a_listener(struct reason *reason)
{
	return reason_set(reason, -EINVAL,
			  "expected a listening stream socket: ListenStream= with Accept=no");
}

int listener_socket_address(int fd, struct address *address, struct reason *reason)
{
	memset(address, 0, sizeof(*address));
	address->length = sizeof(address->storage);
	return getsockname(fd, &address->any, &address->length) < 0 ? not_a_listener(reason) : 0;
}

int listener_socket_adopt(int fd, struct reason *reason)
{
	if (get_option(fd, SO_TYPE) != SOCK_STREAM || get_option(fd, SO_ACCEPTCONN) != 1 ||
	    fcntl(fd, F_SETFL, fcntl(fd, F_GETFL) | O_NONBLOCK) < 0)
		return not_a_listener(reason);
	return 0;
}

void listener_socket_remove(const struct address *address)
{
	struct reason unused;

	if (address_is_file(address))
		remove_if_stale(address, &unused);
}
