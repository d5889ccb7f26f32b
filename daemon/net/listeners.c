#include "daemon/net/listeners.h"

#include <errno.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>
#include <sys/stat.h>
#include <unistd.h>

#include <event2/event.h>
#include <event2/listener.h>

#include "common/log.h"
#include "common/reason.h"

#define ADDRESSES_PER_HOST 8
#define PAUSE_US 200000

struct listener {
	TAILQ_ENTRY(listener) link;
	struct listeners *all;
	const struct listener_kind *kind;
	struct address address;
	char label[320];
	bool inherited, make_folder;
	bool optional; /* One of a name's several addresses; this machine may lack its family. */
	bool bound;
	int fd;
	struct evconnlistener *acceptor;
	bool adopted; /* The acceptor is its front end's to free. */
	struct event *pause;
};

struct listeners {
	TAILQ_HEAD(, listener) list;
	struct listen_policy policy;
	const struct front_ends *ends;
	struct tls *tls;
	struct log_gate accept_failures;
};

struct listeners *listeners_new(const struct listen_policy *policy)
{
	struct listeners *listeners = calloc(1, sizeof(*listeners));

	if (!listeners)
		return NULL;
	TAILQ_INIT(&listeners->list);
	listeners->policy = *policy;
	return listeners;
}

void listeners_stop(struct listeners *listeners)
{
	struct listener *listener;

	if (!listeners)
		return;
	TAILQ_FOREACH(listener, &listeners->list, link) {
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
}

void listeners_free(struct listeners *listeners)
{
	if (!listeners)
		return;
	listeners_stop(listeners);
	for (struct listener *next, *each = TAILQ_FIRST(&listeners->list); each; each = next) {
		next = TAILQ_NEXT(each, link);
		if (each->bound)
			listener_socket_remove(&each->address);
		free(each);
	}
	free(listeners);
}

static int check_policy(const struct listener *listener, const struct listen_policy *policy,
			struct reason *reason)
{
	const struct listener_kind *kind = listener->kind;

	if (kind->encrypted && !policy->has_certificate)
		return reason_set(reason, -EINVAL, "TLS needs tls-cert and tls-key");
	if (address_is_local(&listener->address) || policy->allow_anonymous)
		return 0;
	if (!kind->has_tokens)
		return reason_set(
			reason, -EINVAL,
			"other machines can reach this address, and the %s protocol has no "
			"tokens; listen on 127.0.0.1, or set allow-anonymous to yes",
			kind->name);
	if (!policy->has_token)
		return reason_set(reason, -EINVAL,
				  "other machines can reach this address; set token-file, or set "
				  "allow-anonymous to yes to let anyone draw");
	return 0;
}

static int append(struct listeners *listeners, const struct listener *wanted, struct reason *reason)
{
	int err = check_policy(wanted, &listeners->policy, reason);
	struct listener *listener;

	if (err < 0)
		return err;
	TAILQ_FOREACH(listener, &listeners->list, link) {
		if (wanted->inherited || !address_equal(&listener->address, &wanted->address))
			continue;
		if (listener->inherited && listener->kind == wanted->kind)
			return 0;
		return reason_set(reason, -EINVAL,
				  "this address is already taken by %s; give each its own",
				  listener->label);
	}

	listener = malloc(sizeof(*listener));
	if (!listener)
		return reason_set(reason, -ENOMEM, "out of memory");
	*listener = *wanted;
	listener->all = listeners;
	TAILQ_INSERT_TAIL(&listeners->list, listener, link);
	return 0;
}

int listeners_adopt(struct listeners *listeners, int fd, const char *name, struct reason *reason)
{
	struct listener wanted = { .kind = listener_kind_named(name), .inherited = true, .fd = fd };
	int err = listener_socket_address(fd, &wanted.address, reason);
	char where[ADDRESS_TEXT_MAX];

	if (err < 0)
		snprintf(where, sizeof(where), "descriptor %d", fd);
	else
		address_format(&wanted.address, where);
	snprintf(wanted.label, sizeof(wanted.label), "%s, passed by systemd as %s", where, name);

	if (err == 0)
		err = append(listeners, &wanted, reason);
	if (err < 0) {
		close(fd);
		return reason_blame(reason, err, "%s", wanted.label);
	}
	return 0;
}

int listeners_add(struct listeners *listeners, const struct listen_spec *spec,
		  struct reason *reason)
{
	struct listener wanted = {
		.kind = listener_kind_get(spec->kind),
		.make_folder = spec->make_folder,
		.fd = -1,
	};
	struct address addresses[ADDRESSES_PER_HOST];
	int count = 1, err;

	snprintf(wanted.label, sizeof(wanted.label), "%s", spec->label);
	if (spec->path)
		err = address_from_path(addresses, spec->path, reason);
	else
		err = count = address_resolve(addresses, ADDRESSES_PER_HOST, &spec->tcp, reason);

	for (int i = 0; i < count && err >= 0; i++) {
		wanted.address = addresses[i];
		wanted.optional = count > 1 && addresses[i].any.sa_family == AF_INET6;
		err = append(listeners, &wanted, reason);
	}
	return err < 0 ? reason_blame(reason, err, "%s", wanted.label) : 0;
}

bool listeners_use_tls(const struct listeners *listeners)
{
	const struct listener *listener;

	TAILQ_FOREACH(listener, &listeners->list, link)
		if (listener->kind->encrypted)
			return true;
	return false;
}

static int bind_one(struct listener *listener, struct reason *reason)
{
	int fd;

	if (listener->inherited)
		return listener_socket_adopt(listener->fd, reason);
	if (listener->make_folder) {
		struct sockaddr_un copy = listener->address.local;

		mkdir(dirname(copy.sun_path), 0755); /* If this fails, binding says why. */
	}

	fd = listener_socket_open(&listener->address, &listener->all->policy.access, reason);
	if (fd < 0)
		return listener->optional && (fd == -EAFNOSUPPORT || fd == -EADDRNOTAVAIL) ? 0 : fd;
	listener->fd = fd;
	listener->bound = true;
	return 0;
}

int listeners_bind(struct listeners *listeners, struct reason *reason)
{
	struct listener *listener;

	TAILQ_FOREACH(listener, &listeners->list, link) {
		int err = bind_one(listener, reason);

		if (err < 0)
			return reason_blame(reason, err, "%s", listener->label);
	}
	return 0;
}

static void on_accept(struct evconnlistener *acceptor, evutil_socket_t fd, struct sockaddr *peer,
		      int peer_length, void *context)
{
	struct event_base *base = evconnlistener_get_base(acceptor);
	struct listener *listener = context;
	struct listeners *all = listener->all;
	struct bufferevent *stream;

	(void)peer, (void)peer_length;
	if (listener->address.any.sa_family != AF_UNIX)
		listener_socket_tune(fd);
	stream = listener->kind->encrypted
			 ? tls_accept(all->tls, base, fd)
			 : bufferevent_socket_new(base, fd, BEV_OPT_CLOSE_ON_FREE);
	if (!stream) {
		log_gated(&all->accept_failures, LOG_WARNING, "out of memory for a new connection");
		close(fd);
		return;
	}
	listener->kind->accept(all->ends, stream, address_is_file(&listener->address));
}

/*
 * A front end that adopts an acceptor replaces its context. So the listener is reached through its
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
	log_gated(&listener->all->accept_failures, LOG_WARNING,
		  "cannot accept a connection, for want of descriptors or memory; new clients wait "
		  "until that passes");
	if (event_add(listener->pause, &(struct timeval){ .tv_usec = PAUSE_US }) == 0)
		evconnlistener_disable(listener->acceptor);
}

static bool start_one(struct listener *listener, struct event_base *base)
{
	listener->acceptor = evconnlistener_new(base, on_accept, listener, LEV_OPT_CLOSE_ON_EXEC, 0,
						listener->fd);
	listener->pause = event_new(base, listener->fd, EV_WRITE | EV_PERSIST, on_pause, listener);
	if (!listener->acceptor || !listener->pause || event_add(listener->pause, NULL) < 0)
		return false;
	evconnlistener_set_error_cb(listener->acceptor, on_accept_error);
	if (!listener->kind->adopt)
		return true;
	listener->adopted = listener->kind->adopt(listener->all->ends, listener->acceptor);
	return listener->adopted;
}

int listeners_start(struct listeners *listeners, struct event_base *base,
		    const struct front_ends *ends, struct tls *tls, struct reason *reason)
{
	struct listener *listener;

	listeners->ends = ends;
	listeners->tls = tls;
	TAILQ_FOREACH(listener, &listeners->list, link)
		if (listener->fd >= 0 && !start_one(listener, base))
			return reason_set(reason, -ENOMEM, "out of memory");
	return 0;
}

void listeners_describe(const struct listeners *listeners, struct reason *text)
{
	const struct listener *listener;
	const char *separator = "";

	TAILQ_FOREACH(listener, &listeners->list, link) {
		char where[ADDRESS_TEXT_MAX];

		if (listeners->ends && listener->fd < 0)
			continue;
		address_format(&listener->address, where);
		reason_append(text, "%s%s%s", separator, listener->kind->prefix, where);
		separator = ", ";
	}
}
