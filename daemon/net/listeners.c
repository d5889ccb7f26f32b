#include "daemon/net/listeners.h"

#include <errno.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>
#include <sys/stat.h>
#include <unistd.h>

#define ADDRESSES_PER_HOST 8

struct entry {
	TAILQ_ENTRY(entry) link;
	struct listeners *all;
	struct listener socket;
	char label[320];
	bool inherited, make_folder;
	bool optional; /* One of a name's several addresses; this machine may lack its family. */
	bool bound;
};

struct listeners {
	TAILQ_HEAD(, entry) list;
	struct listen_policy policy;
	bool started;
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
	struct entry *listener;

	if (!listeners)
		return;
	TAILQ_FOREACH(listener, &listeners->list, link)
		listener_stop(&listener->socket);
}

void listeners_free(struct listeners *listeners)
{
	if (!listeners)
		return;
	listeners_stop(listeners);
	for (struct entry *next, *each = TAILQ_FIRST(&listeners->list); each; each = next) {
		next = TAILQ_NEXT(each, link);
		if (each->bound)
			listener_socket_remove(&each->socket.address);
		free(each);
	}
	free(listeners);
}

static int check_policy(const struct entry *listener, const struct listen_policy *policy,
			struct reason *reason)
{
	const struct listener_kind *kind = listener->socket.target->kind;

	if (listener->socket.encrypted && !policy->has_certificate)
		return reason_set(reason, -EINVAL, "TLS needs tls-cert and tls-key");
	if (address_is_local(&listener->socket.address) || policy->allow_anonymous)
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

static int append(struct listeners *listeners, const struct entry *wanted, struct reason *reason)
{
	int err = check_policy(wanted, &listeners->policy, reason);
	struct entry *listener;

	if (err < 0)
		return err;
	TAILQ_FOREACH(listener, &listeners->list, link) {
		if (wanted->inherited ||
		    !address_equal(&listener->socket.address, &wanted->socket.address))
			continue;
		if (listener->inherited && listener->socket.target == wanted->socket.target &&
		    listener->socket.encrypted == wanted->socket.encrypted)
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

int listeners_adopt(struct listeners *listeners, int fd, const char *name, bool encrypted,
		    const struct listener_target *target, struct reason *reason)
{
	struct entry wanted = { .socket = { target, .encrypted = encrypted, .fd = fd },
				.inherited = true };
	int err = listener_socket_address(fd, &wanted.socket.address, reason);
	char where[ADDRESS_TEXT_MAX];

	if (err < 0)
		snprintf(where, sizeof(where), "descriptor %d", fd);
	else
		address_format(&wanted.socket.address, where);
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
		  const struct listener_target *target, struct reason *reason)
{
	struct entry wanted = {
		.socket = { target, .encrypted = spec->encrypted, .fd = -1 },
		.make_folder = spec->make_folder,
	};
	struct address addresses[ADDRESSES_PER_HOST];
	int count = 1, err;

	snprintf(wanted.label, sizeof(wanted.label), "%s", spec->label);
	if (spec->path)
		err = address_from_path(addresses, spec->path, reason);
	else
		err = count = address_resolve(addresses, ADDRESSES_PER_HOST, &spec->tcp, reason);

	for (int i = 0; i < count && err >= 0; i++) {
		wanted.socket.address = addresses[i];
		wanted.optional = count > 1 && addresses[i].any.sa_family == AF_INET6;
		err = append(listeners, &wanted, reason);
	}
	return err < 0 ? reason_blame(reason, err, "%s", wanted.label) : 0;
}

bool listeners_use_tls(const struct listeners *listeners)
{
	const struct entry *listener;

	TAILQ_FOREACH(listener, &listeners->list, link)
		if (listener->socket.encrypted)
			return true;
	return false;
}

static int bind_one(struct entry *listener, struct reason *reason)
{
	int fd;

	if (listener->inherited)
		return listener_socket_adopt(listener->socket.fd, reason);
	if (listener->make_folder) {
		struct sockaddr_un copy = listener->socket.address.local;

		mkdir(dirname(copy.sun_path), 0755); /* If this fails, binding says why. */
	}

	fd = listener_socket_open(&listener->socket.address, &listener->all->policy.access, reason);
	if (fd < 0)
		return listener->optional && (fd == -EAFNOSUPPORT || fd == -EADDRNOTAVAIL) ? 0 : fd;
	listener->socket.fd = fd;
	listener->bound = true;
	return 0;
}

int listeners_bind(struct listeners *listeners, struct reason *reason)
{
	struct entry *listener;

	TAILQ_FOREACH(listener, &listeners->list, link) {
		int err = bind_one(listener, reason);

		if (err < 0)
			return reason_blame(reason, err, "%s", listener->label);
	}
	return 0;
}

int listeners_start(struct listeners *listeners, struct event_base *base, struct tls *tls,
		    struct reason *reason)
{
	struct entry *listener;

	listeners->started = true;
	TAILQ_FOREACH(listener, &listeners->list, link)
		if (listener->socket.fd >= 0 &&
		    !listener_start(&listener->socket, base, tls, &listeners->accept_failures))
			return reason_set(reason, -ENOMEM, "out of memory");
	return 0;
}

void listeners_describe(const struct listeners *listeners, struct reason *text)
{
	const struct entry *listener;
	const char *separator = "";

	TAILQ_FOREACH(listener, &listeners->list, link) {
		char where[ADDRESS_TEXT_MAX];

		if (listeners->started && listener->socket.fd < 0)
			continue;
		address_format(&listener->socket.address, where);
		reason_append(text, "%s%s%s", separator,
			      listener->socket.encrypted ? "tls:"
							 : listener->socket.target->kind->prefix,
			      where);
		separator = ", ";
	}
}
