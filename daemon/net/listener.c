#include "daemon/net/listener.h"

#include <assert.h>
#include <event2/event.h>
#include <unistd.h>

#include "daemon/net/client_socket.h"

#define PAUSE_US 200000

static void on_accept(struct evconnlistener *acceptor, evutil_socket_t fd, struct sockaddr *peer,
		      int peer_length, void *context)
{
	struct event_base *base = evconnlistener_get_base(acceptor);
	struct listener *listener = context;
	const struct listener_target *target = listener->target;
	struct bufferevent *stream;

	(void)peer, (void)peer_length;
	client_socket_tune(fd);
	if (listener->encrypted)
		stream = tls_accept(listener->tls, base, fd);
	else
		stream = bufferevent_socket_new(base, fd, BEV_OPT_CLOSE_ON_FREE);
	if (!stream) {
		log_gated(listener->failures, LOG_WARNING, "out of memory for a new connection");
		close(fd);
		return;
	}
	target->kind->accept(target->state, stream, address_is_file(&listener->address));
}

/*
 * A target that adopts an acceptor replaces its context. So the listener is reached through its
 * socket instead, by an event that cannot come about otherwise: a listening socket is never
 * writable.
 */
static void on_accept_error(struct evconnlistener *acceptor, void *context)
{
	(void)context;
	event_base_active_by_fd(evconnlistener_get_base(acceptor), evconnlistener_get_fd(acceptor),
				EV_WRITE);
}

/* The client that could not be accepted keeps the socket readable, so the loop would spin. */
static void on_pause(evutil_socket_t fd, short events, void *context)
{
	struct listener *listener = context;

	(void)fd;
	if (!(events & EV_WRITE)) {
		event_remove_timer(listener->pause);
		evconnlistener_enable(listener->acceptor);
		return;
	}
	log_gated(listener->failures, LOG_WARNING,
		  "cannot accept a connection, for want of descriptors or memory; new clients wait "
		  "until that passes");
	if (event_add(listener->pause, &(struct timeval){ .tv_usec = PAUSE_US }) == 0)
		evconnlistener_disable(listener->acceptor);
}

bool listener_start(struct listener *listener, struct event_base *base, struct tls *tls,
		    struct log_gate *failures)
{
	const struct listener_target *target = listener->target;

	assert(listener->fd >= 0 && target->state && (tls || !listener->encrypted));
	listener->tls = tls;
	listener->failures = failures;
	listener->acceptor = evconnlistener_new(base, on_accept, listener, LEV_OPT_CLOSE_ON_EXEC, 0,
						listener->fd);
	listener->pause = event_new(base, listener->fd, EV_WRITE | EV_PERSIST, on_pause, listener);
	if (!listener->acceptor || !listener->pause || event_add(listener->pause, NULL) < 0)
		return false;
	evconnlistener_set_error_cb(listener->acceptor, on_accept_error);
	if (!target->kind->adopt)
		return true;
	listener->adopted = target->kind->adopt(target->state, listener->acceptor);
	return listener->adopted;
}

void listener_stop(struct listener *listener)
{
	if (listener->pause)
		event_free(listener->pause);
	if (listener->acceptor && !listener->adopted)
		evconnlistener_free(listener->acceptor);
	if (listener->fd >= 0)
		close(listener->fd);
	listener->pause = NULL;
	listener->acceptor = NULL;
	listener->fd = -1;
}
