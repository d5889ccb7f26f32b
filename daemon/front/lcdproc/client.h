/*
 * One LCDproc client, with no socket and no clock: lines go in; replies, events and batches of
 * typed commands come out.
 */
#pragma once

#include "daemon/front/lcdproc/grid.h"
#include "protocol/request.h"

struct lp_client_config {
	struct lp_grid grid;
	uint64_t serial; /* Keeps the names of its screens apart from those of other clients. */
	const char *description; /* The reply to info. It must outlive the client. */
	void (*reply)(void *context, const char *line);
	void (*event)(void *context, const char *line);
	/* Whether a batch of so many commands may be made now. */
	bool (*reserve)(void *context, size_t commands);
	void *context;
};

struct lp_client;

/* Returns NULL if out of memory. Freeing is harmless on NULL. */
struct lp_client *lp_client_new(const struct lp_client_config *config);
void lp_client_free(struct lp_client *client);

/*
 * Runs a line, which it overwrites. Call it only after lp_client_next_batch() has returned 0.
 * Returns false if the client has said goodbye.
 */
bool lp_client_run(struct lp_client *client, char *line, int64_t now_ms);

/*
 * Returns 1 with a request that the caller must run and then report to lp_client_done(); 0 if
 * nothing is due; -EAGAIN if reserve() said no; or -ENOMEM.
 */
int lp_client_next_batch(struct lp_client *client, struct request *request, int64_t now_ms);

/* problem is NULL if the request took effect. */
void lp_client_done(struct lp_client *client, const struct problem *problem, int64_t now_ms);

/* When lp_client_next_batch() will have something, or NEVER. */
int64_t lp_client_due(const struct lp_client *client);

/* What has become of a screen of the scene, whoever's it is. */
void lp_client_screen_shown(struct lp_client *client, const char *name, bool shown, int64_t now_ms);
void lp_client_screen_removed(struct lp_client *client, const char *name);

/* Nothing moves while the display is off. */
void lp_client_display_on(struct lp_client *client, bool on);
