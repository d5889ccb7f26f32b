#include "daemon/front/lcdproc/shared.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "daemon/front/lcdproc/client.h"

struct lp_claim {
	struct lp_client *client;
	bool is_exclusive;
	TAILQ_ENTRY(lp_claim) link;
	char key[]; /* As the client spells it. Case makes no difference. */
};

static bool has_screen_on_show(const struct lp_client *client)
{
	const struct lp_screen *screen;

	TAILQ_FOREACH(screen, &client->screens, link)
		if (screen->shown_ms != NEVER)
			return true;
	return false;
}

/* The claim that gets the stroke now, or NULL. */
static const struct lp_claim *find_claim(const struct lp_shared *shared,
					 const struct key_stroke *stroke)
{
	bool is_back = stroke->nav == NAV_BACK || nav_of_key(stroke->key) == NAV_BACK;
	const struct lp_claim *claim;

	TAILQ_FOREACH(claim, &shared->claims, link)
		if (strcasecmp(claim->key, is_back ? "Escape" : stroke->key) == 0 &&
		    (claim->is_exclusive || has_screen_on_show(claim->client)))
			break;
	return claim;
}

static bool claims(void *context, const struct key_stroke *stroke, const char *screen)
{
	const struct lp_shared *shared = context;

	(void)screen;
	if (!stroke->is_local && !shared->takes_remote_keys)
		return false;
	return (shared->menu.open && nav_of_key(stroke->key) != NAV_NONE) ||
	       find_claim(shared, stroke);
}

static bool claims_spare_back(void *context, const struct key_stroke *stroke)
{
	const struct lp_shared *shared = context;

	return (stroke->is_local || shared->takes_remote_keys) && !lp_menu_is_empty(&shared->menu);
}

struct lp_shared *lp_shared_new(bool takes_remote_keys)
{
	struct lp_shared *shared = malloc(sizeof(*shared));

	if (!shared || lp_menu_init(&shared->menu) < 0) {
		free(shared);
		return NULL;
	}
	shared->takes_remote_keys = takes_remote_keys;
	shared->claimant = (struct key_claimant){ claims, claims_spare_back, shared };
	TAILQ_INIT(&shared->claims);
	return shared;
}

void lp_shared_free(struct lp_shared *shared)
{
	if (shared)
		lp_menu_release(&shared->menu);
	free(shared);
}

void lp_shared_notice(struct lp_shared *shared, const struct notice *notice)
{
	const struct key_stroke *stroke = &notice->stroke;
	const struct lp_claim *claim;

	if (notice->kind != NOTICE_KEY || notice->claim == CLAIM_NONE)
		return;
	if (shared->menu.open && nav_of_key(stroke->key) != NAV_NONE) {
		if (stroke->nav_in_menu != NAV_NONE)
			lp_menu_press(&shared->menu, stroke);
	} else if (notice->claim == CLAIM_SPARE_BACK) {
		lp_menu_open(&shared->menu);
	} else if (stroke->action == ACTION_PRESS || stroke->nav != NAV_NONE) {
		claim = find_claim(shared, stroke);
		if (claim)
			lp_event(claim->client, "key %s", claim->key);
	}
}

int lp_claim_key(struct lp_client *client, const char *key, bool is_exclusive)
{
	struct lp_shared *shared = client->config.shared;
	size_t size = strlen(key) + 1;
	struct lp_claim *claim;

	TAILQ_FOREACH(claim, &shared->claims, link) {
		if (strcasecmp(claim->key, key) != 0)
			continue;
		if (is_exclusive || claim->is_exclusive)
			return -EBUSY;
		if (claim->client == client)
			return 0;
	}
	if (client->key_count == LP_LIMIT_KEYS || size > LIMIT_NAME_BYTES + 1)
		return -ENOSPC;
	claim = malloc(sizeof(*claim) + size);
	if (!claim)
		return -ENOMEM;
	*claim = (struct lp_claim){ client, .is_exclusive = is_exclusive };
	memcpy(claim->key, key, size);
	TAILQ_INSERT_TAIL(&shared->claims, claim, link);
	client->key_count++;
	return 0;
}

void lp_release_key(struct lp_client *client, const char *key)
{
	struct lp_shared *shared = client->config.shared;

	for (struct lp_claim *next, *claim = TAILQ_FIRST(&shared->claims); claim; claim = next) {
		next = TAILQ_NEXT(claim, link);
		if (claim->client != client || (key && strcasecmp(claim->key, key) != 0))
			continue;
		TAILQ_REMOVE(&shared->claims, claim, link);
		free(claim);
		client->key_count--;
	}
}
