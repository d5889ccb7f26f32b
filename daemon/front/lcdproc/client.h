/*
 * One LCDproc client, with no socket and no clock: lines go in; replies, events and batches of
 * typed commands come out.
 */
#pragma once

#include "daemon/front/lcdproc/grid.h"
#include "daemon/front/lcdproc/screen.h"
#include "daemon/front/lcdproc/shared.h"
#include "protocol/request.h"

#define LP_SUCCESS "success"

struct lp_client_config {
	struct lp_grid grid;
	uint64_t serial; /* Keeps the names of its screens apart from those of other clients. */
	const char *description; /* The reply to info. It must outlive the client. */
	void (*reply)(void *context, const char *line);
	void (*event)(void *context, const char *line);
	/* Whether a batch of so many commands may be made now. */
	bool (*reserve)(void *context, size_t commands);
	void *context;
	const struct lp_charset *charset; /* It must outlive the client. */
	struct lp_shared *shared;	  /* So must this. */
	/* Another client or a key has changed lp_client_due(). */
	void (*wake)(void *context);
};

struct lp_client {
	struct lp_client_config config;
	bool has_greeted, has_left;
	bool awaits_noop; /* Its reply waits until the scene has every change. */
	bool is_dark;
	enum lp_light light;
	TAILQ_HEAD(, lp_screen) screens;
	unsigned int screens_made;
	struct lp_screen *in_flight; /* That a running batch is about; NULL for the menu. */
	bool is_removing;
	int64_t rest_until_ms;

	bool has_name;
	char name[LP_LIMIT_ID_BYTES + 1];
	int key_count;
	struct lp_item *menu; /* NULL while it has no items. */

	/* For when it is the host of the menu. */
	char menu_screen[LIMIT_NAME_BYTES + 1];
	bool shows_menu, will_show_menu;
};

/* Returns NULL if out of memory. Freeing is harmless on NULL. */
struct lp_client *lp_client_new(const struct lp_client_config *config);
void lp_client_free(struct lp_client *client);

/* Control characters are replaced, so that a reply is always one line. */
void lp_reply(struct lp_client *client, const char *format, ...)
	__attribute__((format(printf, 2, 3)));
void lp_event(struct lp_client *client, const char *format, ...)
	__attribute__((format(printf, 2, 3)));
#define lp_refuse(client, ...) lp_reply(client, "huh? " __VA_ARGS__)

/* Returns NULL if the client has no such screen. */
struct lp_screen *lp_find_screen(const struct lp_client *client, const char *id);

/*
 * Returns 1 with a request that the caller must run and then report to lp_client_done(); 0 if
 * nothing is due; -EAGAIN if reserve() said no; or -ENOMEM.
 */
int lp_client_next_batch(struct lp_client *client, struct request *request, int64_t now_ms);

/* problem is NULL if the request took effect. */
void lp_client_done(struct lp_client *client, const struct problem *problem, int64_t now_ms);

/* When lp_client_next_batch() will have something, or NEVER. */
int64_t lp_client_due(const struct lp_client *client);

/* At most how much memory its screens, menu and keys take. */
size_t lp_client_held_bytes(const struct lp_client *client);

/* What has become of a screen of the scene, whoever's it is. */
void lp_client_screen_shown(struct lp_client *client, const char *name, bool shown, int64_t now_ms);
void lp_client_screen_removed(struct lp_client *client, const char *name);

/* Nothing moves while the display is off. */
void lp_client_display_on(struct lp_client *client, bool on);
