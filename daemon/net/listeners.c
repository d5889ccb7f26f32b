#include "daemon/net/listeners.h"

#include <errno.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/net/lookup.h"

#define LOOKUP_PATIENCE_MS 2000 /* The picture waits no longer than this for a name. */
#define ALREADY_SERVED 1

/* A setting or an inherited socket, with a listener for each of its addresses. */
struct entry {
	struct listeners *all;
	const struct listener_target *target;
	struct listen_spec spec;
	char label[320];
	bool inherited;

	struct lookup_result found;
	struct listener listeners[LOOKUP_ADDRESSES_MAX];
	int listener_count;

	bool is_awaited;
	struct lookup_loop *retries;
	struct reason obstacle; /* The last that was logged. */
	TAILQ_ENTRY(entry) link;
};

struct listeners {
	TAILQ_HEAD(, entry) entries;
	struct listen_policy policy;
	struct event_base *base; /* NULL until they start. */
	struct tls *tls;
	struct log_gate accept_failures;
	void (*changed)(void *context);
	void *context;
};

struct listeners *listeners_new(const struct listen_policy *policy)
{
	struct listeners *listeners = calloc(1, sizeof(*listeners));

	if (!listeners)
		return NULL;
	TAILQ_INIT(&listeners->entries);
	listeners->policy = *policy;
	return listeners;
}

void listeners_stop(struct listeners *listeners)
{
	struct entry *entry;

	if (!listeners)
		return;
	TAILQ_FOREACH(entry, &listeners->entries, link) {
		lookup_loop_free(entry->retries);
		entry->retries = NULL;
		for (int i = 0; i < entry->listener_count; i++)
			listener_stop(&entry->listeners[i]);
	}
}

void listeners_free(struct listeners *listeners)
{
	if (!listeners)
		return;
	listeners_stop(listeners);
	for (struct entry *next, *each = TAILQ_FIRST(&listeners->entries); each; each = next) {
		next = TAILQ_NEXT(each, link);
		if (each->listener_count && !each->inherited)
			listener_socket_remove(&each->listeners[0].address);
		free(each);
	}
	free(listeners);
}

static struct entry *append(struct listeners *listeners, const struct listen_spec *spec,
			    const struct listener_target *target)
{
	struct entry *entry = calloc(1, sizeof(*entry));

	if (!entry)
		return NULL;
	entry->all = listeners;
	entry->target = target;
	entry->spec = *spec;
	TAILQ_INSERT_TAIL(&listeners->entries, entry, link);
	return entry;
}

static int check_policy(const struct entry *entry, bool is_local, struct reason *reason)
{
	const struct listen_policy *policy = &entry->all->policy;
	const struct listener_kind *kind = entry->target->kind;

	if (entry->spec.encrypted && !policy->has_certificate)
		return reason_set(reason, -EINVAL, "TLS needs tls-cert and tls-key");
	if (is_local || policy->allow_anonymous)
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

/* Returns 0, ALREADY_SERVED or -EINVAL. */
static int check_address(const struct entry *entry, const struct address *address,
			 struct reason *reason)
{
	const struct entry *other;

	if (check_policy(entry, address_is_local(address), reason) < 0)
		return -EINVAL;
	TAILQ_FOREACH(other, &entry->all->entries, link) {
		if (other == entry ||
		    !address_is_among(address, other->found.addresses, other->found.count))
			continue;
		if (other->inherited && other->target == entry->target &&
		    other->spec.encrypted == entry->spec.encrypted)
			return ALREADY_SERVED;
		return reason_set(reason, -EINVAL,
				  "this address is already taken by %s; give each its own",
				  other->label);
	}
	return 0;
}

/* Keeps the addresses that it has to serve, if all may be served. */
static int take_addresses(struct entry *entry, const struct lookup_result *result,
			  struct reason *reason)
{
	struct lookup_result kept = { 0 };

	for (int i = 0; i < result->count; i++) {
		int verdict = check_address(entry, &result->addresses[i], reason);

		if (verdict < 0)
			return verdict;
		if (verdict != ALREADY_SERVED)
			kept.addresses[kept.count++] = result->addresses[i];
	}
	entry->found = kept;
	return 0;
}

static void await(struct entry *entry, const struct reason *obstacle)
{
	if (strcmp(entry->obstacle.text, obstacle->text) != 0)
		log_warning("%s: %s; it will be served as soon as it can be", entry->label,
			    obstacle->text);
	entry->obstacle = *obstacle;
	entry->is_awaited = true;
}

int listeners_adopt(struct listeners *listeners, int fd, const char *name, bool encrypted,
		    const struct listener_target *target, struct reason *reason)
{
	struct entry *entry =
		append(listeners, &(struct listen_spec){ .encrypted = encrypted }, target);
	char where[ADDRESS_TEXT_MAX];
	struct address address;
	int err;

	if (!entry) {
		close(fd);
		return reason_set(reason, -ENOMEM, "out of memory");
	}
	err = listener_socket_address(fd, &address, reason);
	if (err < 0)
		snprintf(where, sizeof(where), "descriptor %d", fd);
	else
		address_format(&address, where);
	snprintf(entry->label, sizeof(entry->label), "%s, passed by systemd as %s", where, name);
	entry->inherited = true;
	entry->found.addresses[entry->found.count++] = address;
	entry->listeners[entry->listener_count++] =
		(struct listener){ target, address, encrypted, .fd = fd };

	if (err == 0)
		err = check_policy(entry, address_is_local(&address), reason);
	return err < 0 ? reason_blame(reason, err, "%s", entry->label) : 0;
}

static int find_addresses(struct entry *entry, struct reason *reason)
{
	struct lookup_result result = { .count = 1 };

	if (!entry->spec.path)
		lookup_wait(&entry->spec.tcp, LOOKUP_PATIENCE_MS, &result);
	else if (address_from_path(result.addresses, entry->spec.path, reason) < 0)
		return -EINVAL;
	if (result.count >= 0)
		return take_addresses(entry, &result, reason);

	/* A name may yet turn out to be loopback; an address on a missing interface cannot. */
	if (check_policy(entry, address_is_name(&entry->spec.tcp), reason) < 0)
		return -EINVAL;
	await(entry, &result.reason);
	return 0;
}

int listeners_add(struct listeners *listeners, const struct listen_spec *spec,
		  const struct listener_target *target, struct reason *reason)
{
	struct entry *entry = append(listeners, spec, target);

	if (!entry)
		return reason_set(reason, -ENOMEM, "out of memory");
	snprintf(entry->label, sizeof(entry->label), "%s", spec->label);
	if (find_addresses(entry, reason) < 0)
		return reason_blame(reason, -EINVAL, "%s", entry->label);
	return 0;
}

bool listeners_use_tls(const struct listeners *listeners)
{
	const struct entry *entry;

	TAILQ_FOREACH(entry, &listeners->entries, link)
		if (entry->spec.encrypted)
			return true;
	return false;
}

static bool listens_on(const struct entry *entry, const struct address *address)
{
	for (int i = 0; i < entry->listener_count; i++)
		if (address_equal(&entry->listeners[i].address, address))
			return true;
	return false;
}

static bool is_absent(int err)
{
	return err == -EADDRNOTAVAIL || err == -ENODEV;
}

/* A name with both kinds of address is served on a machine that lacks IPv6. */
static bool can_do_without(const struct entry *entry, const struct address *address, int err)
{
	if (address->any.sa_family != AF_INET6 || (err != -EAFNOSUPPORT && !is_absent(err)))
		return false;
	for (int i = 0; i < entry->found.count; i++)
		if (entry->found.addresses[i].any.sa_family == AF_INET)
			return true;
	return false;
}

static int open_listener(struct entry *entry, const struct address *address, struct reason *reason)
{
	struct listeners *all = entry->all;
	struct listener *listener = &entry->listeners[entry->listener_count];
	int fd;

	if (entry->spec.make_folder) {
		struct sockaddr_un copy = address->local;

		mkdir(dirname(copy.sun_path), 0755); /* If this fails, binding says why. */
	}
	fd = listener_socket_open(address, &all->policy.access, reason);
	if (fd < 0)
		return fd;
	*listener = (struct listener){ entry->target, *address, entry->spec.encrypted, .fd = fd };
	if (all->base && !listener_start(listener, all->base, all->tls, &all->accept_failures)) {
		listener_stop(listener);
		return reason_set(reason, -ENOMEM, "out of memory");
	}
	entry->listener_count++;
	return 0;
}

/* Opens a listener on each address that has none. One that is absent holds up no other. */
static int open_listeners(struct entry *entry, struct reason *reason)
{
	int absence = 0;

	for (int i = 0; i < entry->found.count && entry->listener_count < LOOKUP_ADDRESSES_MAX;
	     i++) {
		const struct address *address = &entry->found.addresses[i];
		int err = listens_on(entry, address) ? 0 : open_listener(entry, address, reason);

		if (err == 0 || can_do_without(entry, address, err))
			continue;
		if (!is_absent(err))
			return err;
		absence = err;
	}
	return absence;
}

int listeners_bind(struct listeners *listeners, struct reason *reason)
{
	struct entry *entry;

	TAILQ_FOREACH(entry, &listeners->entries, link) {
		int err = entry->inherited ? listener_socket_adopt(entry->listeners[0].fd, reason)
					   : open_listeners(entry, reason);

		if (is_absent(err) && !entry->spec.path)
			await(entry, reason);
		else if (err < 0)
			return reason_blame(reason, err, "%s", entry->label);
	}
	return 0;
}

static bool on_found(void *context, struct lookup_result *result)
{
	struct entry *entry = context;
	struct reason *reason = &result->reason;

	if (result->count >= 0 && take_addresses(entry, result, reason) < 0) {
		log_error("%s: not served: %s", entry->label, reason->text);
		return true;
	}
	if (result->count < 0 || open_listeners(entry, reason) < 0) {
		await(entry, reason);
		return false;
	}
	log_info("%s: now served", entry->label);
	if (entry->all->changed)
		entry->all->changed(entry->all->context);
	return true;
}

static bool start_entry(struct entry *entry)
{
	struct listeners *all = entry->all;

	for (int i = 0; i < entry->listener_count; i++)
		if (!listener_start(&entry->listeners[i], all->base, all->tls,
				    &all->accept_failures))
			return false;
	if (entry->is_awaited)
		entry->retries = lookup_loop_new(all->base, &entry->spec.tcp, on_found, entry);
	return entry->retries || !entry->is_awaited;
}

int listeners_start(struct listeners *listeners, struct event_base *base, struct tls *tls,
		    struct reason *reason)
{
	struct entry *entry;

	listeners->base = base;
	listeners->tls = tls;
	TAILQ_FOREACH(entry, &listeners->entries, link)
		if (!start_entry(entry))
			return reason_set(reason, -ENOMEM, "out of memory");
	return 0;
}

void listeners_watch(struct listeners *listeners, void (*changed)(void *context), void *context)
{
	listeners->changed = changed;
	listeners->context = context;
}

void listeners_describe(const struct listeners *listeners, struct reason *text)
{
	const struct entry *entry;
	int described = 0;

	TAILQ_FOREACH(entry, &listeners->entries, link) {
		const char *prefix = entry->spec.encrypted ? "tls:" : entry->target->kind->prefix;

		for (int i = 0; i < entry->found.count; i++) {
			char where[ADDRESS_TEXT_MAX];

			if (listeners->base && !listens_on(entry, &entry->found.addresses[i]))
				continue;
			address_format(&entry->found.addresses[i], where);
			reason_append(text, "%s%s%s", described++ ? ", " : "", prefix, where);
		}
	}
	if (!described)
		reason_append(text, "nothing yet");
}
