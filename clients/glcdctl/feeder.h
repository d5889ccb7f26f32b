/*
 * Passes the job's input on to the daemon as it arrives. While a patient job has no daemon, a pipe
 * is still read, into a backlog, so that the program at its other end is not held up.
 */
#pragma once

#include "clients/glcdctl/backlog.h"
#include "clients/glcdctl/job.h"

struct feeder;

struct feeder_ops {
	/* Cuts a piece of text into entries for feeder_add(). A size of 0 is the end. */
	void (*take)(struct feeder *feeder, const char *text, size_t size);
	/* It is called again with the same entry if the connection was lost. */
	enum status (*deliver)(struct feeder *feeder, const struct entry *entry);
	/* Optional: called on each new connection. */
	enum status (*greet)(struct feeder *feeder);
	bool stops_when_refused;
	bool must_drop_nothing; /* Or the run has failed, though it goes on. */
};

/* Set the first three, and zero the rest. */
struct feeder {
	struct job *job;
	const struct feeder_ops *ops;
	void *context;

	enum status status;
	bool stopped;
	bool has_waited; /* For input or for the daemon, since the last delivery. */
	bool reads_file; /* Which can wait, so it needs no backlog. */
	bool has_dropped;
	struct backlog backlog;
};

enum status feeder_run(struct feeder *feeder);

/* Delivers the entry now, or later. */
void feeder_add(struct feeder *feeder, const struct entry *entry);

/* Reports a bad line of the input. The run goes on, but has failed. */
void feeder_refuse(struct feeder *feeder, unsigned long line, const char *why);
