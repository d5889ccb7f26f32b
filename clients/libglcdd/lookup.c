#include "clients/libglcdd/lookup.h"

#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

/* Shared with the thread, which outlives a caller that has given up. The last to leave frees it. */
struct lookup {
	struct endpoint endpoint;
	atomic_int users;
	int done; /* Readable once the rest is filled in. */
	int status;
	struct addrinfo *found;
};

static int resolve(struct addrinfo **found, const struct endpoint *endpoint, int flags)
{
	const struct addrinfo hints = { .ai_socktype = SOCK_STREAM,
					.ai_flags = AI_NUMERICSERV | flags };

	return getaddrinfo(endpoint->name, endpoint->port, &hints, found);
}

static void leave(struct lookup *lookup)
{
	if (atomic_fetch_sub(&lookup->users, 1) > 1)
		return;
	if (lookup->found)
		freeaddrinfo(lookup->found);
	close(lookup->done);
	free(lookup);
}

static void *run(void *argument)
{
	struct lookup *lookup = argument;

	lookup->status = resolve(&lookup->found, &lookup->endpoint, 0);
	eventfd_write(lookup->done, 1);
	leave(lookup);
	return NULL;
}

/* The thread must not take the program's signals. */
static int start(struct lookup *lookup, pthread_t *thread)
{
	sigset_t all, before;
	int err;

	lookup->done = eventfd(0, EFD_CLOEXEC);
	if (lookup->done < 0)
		return -errno;
	atomic_init(&lookup->users, 2);
	sigfillset(&all);
	pthread_sigmask(SIG_BLOCK, &all, &before);
	err = pthread_create(thread, NULL, run, lookup);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	if (err != 0)
		close(lookup->done);
	return -err;
}

/* Returns 0 with getaddrinfo()'s status, or a negative errno. */
static int resolve_in_time(struct addrinfo **found, int *status, const struct endpoint *endpoint,
			   struct deadline deadline)
{
	struct lookup *lookup = calloc(1, sizeof(*lookup));
	pthread_t thread = { 0 };
	int err;

	if (!lookup)
		return -ENOMEM;
	lookup->endpoint = *endpoint;
	err = start(lookup, &thread);
	if (err < 0) {
		free(lookup);
		return err;
	}
	err = deadline_poll(deadline, lookup->done, POLLIN);
	if (err == 0) {
		pthread_join(thread, NULL);
		*status = lookup->status;
		*found = lookup->found;
		lookup->found = NULL;
	} else {
		pthread_detach(thread);
	}
	leave(lookup);
	return err;
}

int lookup_host(struct addrinfo **found, const struct endpoint *endpoint,
		const struct stream_setup *setup)
{
	int status = resolve(found, endpoint, AI_NUMERICHOST);
	int err = status == 0 ? 0 : resolve_in_time(found, &status, endpoint, setup->deadline);

	if (err < 0)
		return failure_set(
			setup->failure, err, "cannot find the host %s: %s", endpoint->name,
			err == -ETIMEDOUT ? "no name server answered in time" : strerror(-err));
	if (status != 0)
		return failure_set(setup->failure, -EHOSTUNREACH, "cannot find the host %s: %s",
				   endpoint->name, gai_strerror(status));
	return 0;
}
