/* One request on its way through the service: its commands, their commit, and what it waits for. */
#pragma once

#include "daemon/scene/edit/edit.h"
#include "daemon/service/queries.h"
#include "protocol/reply.h"

enum job_phase {
	JOB_DRAFTING, /* Its commands run on a copy of the scene. */
	JOB_WAITING,  /* That copy has been committed, and what waits for it is in hand. */
	JOB_DONE,
	JOB_FAILED,
};

/* Slow work is kept from under the scene's lock by running the commands more than once. */
enum job_pass {
	PASS_PLAIN,
	PASS_DECODING,	/* After meeting a large image: unlocked, and only the images are kept. */
	PASS_FINAL,	/* Locked again, with those images. */
	PASS_REPORTING, /* After a commit that left out slow snapshots: only the reply is kept. */
};

struct job {
	struct service *service;
	struct request request;
	struct reply reply;
	struct problem problem;
	enum job_phase phase;
	enum job_pass pass;

	size_t next, first_wait;
	const struct command *command; /* That of next, if it is unfinished. */

	bool edits; /* From the step that sets this, it needs the scene locked while it drafts. */
	struct scene draft;
	struct edit edit;
	struct snapshot_work snapshot;
	unsigned int flags;
	int snapshots, qr_codes, notifications, keys;

	struct ticket ticket;
	uint64_t save_ticket;
};

/* Takes over the request, and zeroes it. owner is NO_OWNER if the client does not stay. */
void job_init(struct job *job, struct service *service, struct request *request, uint64_t owner);
void job_release(struct job *job);

/* Whether its next step needs the scene locked. */
bool job_needs_scene(const struct job *job);

/* Does a little. Returns false if it cannot go on until the panel or the disk has news. */
bool job_step(struct job *job);
