#include "daemon/net/lookup.h"

#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#define EAGER_TRIES 60 /* One a second, which covers a boot. */
#define LATER_PAUSE_S 10

struct lookup_loop {
	const struct host_port *wanted;
	bool (*found)(void *context, struct lookup_result *result);
	void *context;
	struct event *event; /* It waits for the next try, or else for fd. */
	int fd;
	int tries;
};

/* The question and the result are a packet each, so the thread shares no memory. */
static void *look_up(void *argument)
{
	int fd = (int)(intptr_t)argument;
	struct lookup_result result = { 0 };
	struct host_port wanted;

	if (recv(fd, &wanted, sizeof(wanted), 0) == sizeof(wanted)) {
		result.count = address_resolve(result.addresses, LOOKUP_ADDRESSES_MAX, &wanted,
					       &result.reason);
		send(fd, &result, sizeof(result), MSG_NOSIGNAL);
	}
	close(fd);
	return NULL;
}

static int start_thread(int fd)
{
	sigset_t all, before;
	pthread_t thread;
	int error;

	sigfillset(&all);
	pthread_sigmask(SIG_BLOCK, &all, &before);
	/* NOLINTNEXTLINE(performance-no-int-to-ptr) */
	error = pthread_create(&thread, NULL, look_up, (void *)(intptr_t)fd);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	if (!error)
		pthread_detach(thread);
	return error;
}

static int cannot_start(const struct host_port *wanted, int error, struct reason *reason)
{
	return reason_set(reason, -error, "cannot look up %s: %s", wanted->host, strerror(error));
}

/* Returns a descriptor that becomes readable when there is a result, or a negative errno. */
static int start(const struct host_port *wanted, struct reason *reason)
{
	int ends[2], error;

	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) < 0)
		return cannot_start(wanted, errno, reason);
	error = send(ends[0], wanted, sizeof(*wanted), 0) < 0 ? errno : start_thread(ends[1]);
	if (!error)
		return ends[0];
	close(ends[0]);
	close(ends[1]);
	return cannot_start(wanted, error, reason);
}

static void finish(int fd, struct lookup_result *result)
{
	if (recv(fd, result, sizeof(*result), MSG_DONTWAIT) != sizeof(*result))
		result->count =
			reason_set(&result->reason, -EAGAIN, "the resolver does not answer");
	close(fd);
}

void lookup_wait(const struct host_port *wanted, int patience_ms, struct lookup_result *result)
{
	int fd;

	if (!address_is_name(wanted)) {
		result->count = address_resolve(result->addresses, LOOKUP_ADDRESSES_MAX, wanted,
						&result->reason);
		return;
	}
	fd = start(wanted, &result->reason);
	if (fd < 0) {
		result->count = fd;
		return;
	}
	poll(&(struct pollfd){ fd, .events = POLLIN }, 1, patience_ms);
	finish(fd, result);
}

static void on_event(evutil_socket_t fd, short what, void *context);

static void await_next(struct lookup_loop *loop)
{
	const struct timeval pause = { .tv_sec = loop->tries < EAGER_TRIES ? 1 : LATER_PAUSE_S };
	bool is_asking = loop->fd >= 0;

	event_assign(loop->event, event_get_base(loop->event), loop->fd, is_asking ? EV_READ : 0,
		     on_event, loop);
	event_add(loop->event, is_asking ? NULL : &pause);
}

static void on_event(evutil_socket_t fd, short what, void *context)
{
	struct lookup_loop *loop = context;
	struct lookup_result result;

	if (what & EV_READ) {
		finish(fd, &result);
		loop->fd = -1;
	} else if (address_is_name(loop->wanted)) {
		result.count = start(loop->wanted, &result.reason);
		loop->fd = MAX(result.count, -1);
	} else {
		lookup_wait(loop->wanted, 0, &result);
	}
	if (loop->fd < 0) {
		if (loop->found(loop->context, &result))
			return;
		loop->tries++;
	}
	await_next(loop);
}

struct lookup_loop *lookup_loop_new(struct event_base *base, const struct host_port *wanted,
				    bool (*found)(void *context, struct lookup_result *result),
				    void *context)
{
	struct lookup_loop *loop = malloc(sizeof(*loop));

	if (!loop)
		return NULL;
	*loop = (struct lookup_loop){ wanted, found, context, evtimer_new(base, on_event, loop),
				      .fd = -1 };
	if (!loop->event) {
		free(loop);
		return NULL;
	}
	await_next(loop);
	return loop;
}

void lookup_loop_free(struct lookup_loop *loop)
{
	if (!loop)
		return;
	event_free(loop->event);
	if (loop->fd >= 0)
		close(loop->fd);
	free(loop);
}
