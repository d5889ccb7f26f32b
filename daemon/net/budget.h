/*
 * One limit on the memory that the daemon holds for all its clients: unfinished messages, requests
 * that wait, and what they have not read. Beyond it, whoever holds most is dropped.
 */
#pragma once

#include <event2/event.h>
#include <stddef.h>
#include <sys/queue.h>

#include "protocol/problem.h"

struct budget;

/* What is held for one client. It starts as all zeroes, and its members are the budget's. */
struct account {
	struct budget *budget;
	size_t bytes;
	void (*drop)(void *context, const struct problem *problem);
	void *context;
	TAILQ_ENTRY(account) link;
};

/* NULL if out of memory. */
struct budget *budget_new(struct event_base *base, int mebibytes);

/* Close the accounts first. Harmless on NULL. */
void budget_free(struct budget *budget);

/*
 * drop() is called straight from the event loop, with the reason to tell the client. It must lower
 * the account or close it, at the latest when it is called again.
 */
void account_open(struct account *account, struct budget *budget,
		  void (*drop)(void *context, const struct problem *problem), void *context);

/* Nobody is dropped before this returns. */
void account_set(struct account *account, size_t bytes);

/* Harmless on an account that is not open. */
void account_close(struct account *account);
