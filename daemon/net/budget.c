#include "daemon/net/budget.h"

#include <assert.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/param.h>

#include "common/heap.h"
#include "common/log.h"

#define KIB ((size_t)1024)
#define MIB (1024 * KIB)

/* A client is alone while the others hold no more than a few that behave well, */
#define FEW_CLIENTS_BYTES (256 * KIB)
/* and may then hold this much whatever the limit. No client's own limits add up to more. */
#define LONE_CLIENT_BYTES (32 * MIB)

#define TRIM_BYTES (256 * KIB)
#define TRIM_DELAY_US 20000 /* libevent frees a stream's buffers later than the stream. */

struct budget {
	size_t limit, total;
	size_t peak; /* Since memory was last given back. */
	TAILQ_HEAD(, account) oldest_first;
	struct event *enforce, *trim;
	struct log_gate drops;
};

/* Returns NULL if nobody need go. */
static struct account *next_to_drop(const struct budget *budget)
{
	struct account *account, *largest = TAILQ_FIRST(&budget->oldest_first);

	if (budget->total <= budget->limit)
		return NULL;
	TAILQ_FOREACH(account, &budget->oldest_first, link)
		if (account->bytes > largest->bytes)
			largest = account;
	if (budget->total - largest->bytes <= FEW_CLIENTS_BYTES &&
	    largest->bytes <= LONE_CLIENT_BYTES)
		return NULL;
	return largest;
}

static void trim_soon(struct budget *budget)
{
	if (!evtimer_pending(budget->trim, NULL))
		evtimer_add(budget->trim, &(struct timeval){ .tv_usec = TRIM_DELAY_US });
}

static void on_enforce(evutil_socket_t fd, short what, void *context)
{
	struct budget *budget = context;
	struct account *account;
	struct problem problem;

	(void)fd, (void)what;
	while ((account = next_to_drop(budget))) {
		problem_describe(&problem, PROBLEM_LIMIT, NULL,
				 "the clients hold more than client-memory, which is %zu MiB, and "
				 "this one holds the most, %zu KiB; finish each message, and read "
				 "the replies",
				 budget->limit / MIB, account->bytes / KIB);
		log_gated(&budget->drops, LOG_WARNING, "dropped a client: %s", problem.message);
		account->drop(account->context, &problem);
		trim_soon(budget);
	}
}

static void on_trim(evutil_socket_t fd, short what, void *context)
{
	struct budget *budget = context;

	(void)fd, (void)what;
	budget->peak = budget->total;
	heap_give_back();
}

struct budget *budget_new(struct event_base *base, int mebibytes)
{
	struct budget *budget = malloc(sizeof(*budget));

	if (!budget)
		return NULL;
	*budget = (struct budget){
		.limit = mebibytes * MIB,
		.enforce = evtimer_new(base, on_enforce, budget),
		.trim = evtimer_new(base, on_trim, budget),
	};
	TAILQ_INIT(&budget->oldest_first);
	if (!budget->enforce || !budget->trim) {
		budget_free(budget);
		return NULL;
	}
	return budget;
}

void budget_free(struct budget *budget)
{
	if (!budget)
		return;
	assert(TAILQ_EMPTY(&budget->oldest_first));
	if (budget->enforce)
		event_free(budget->enforce);
	if (budget->trim)
		event_free(budget->trim);
	free(budget);
}

void account_open(struct account *account, struct budget *budget,
		  void (*drop)(void *context, const struct problem *problem), void *context)
{
	assert(!account->budget);
	*account = (struct account){ budget, .drop = drop, .context = context };
	TAILQ_INSERT_TAIL(&budget->oldest_first, account, link);
}

void account_set(struct account *account, size_t bytes)
{
	struct budget *budget = account->budget;

	budget->total = budget->total - account->bytes + bytes;
	budget->peak = MAX(budget->peak, budget->total);
	account->bytes = bytes;
	if (budget->total > budget->limit)
		event_active(budget->enforce, 0, 0);
	if (budget->peak - budget->total > TRIM_BYTES)
		trim_soon(budget);
}

void account_close(struct account *account)
{
	if (!account->budget)
		return;
	account_set(account, 0);
	TAILQ_REMOVE(&account->budget->oldest_first, account, link);
	account->budget = NULL;
}
