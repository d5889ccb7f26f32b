/* What all clients share: the keys and the menu. */
#pragma once

#include "daemon/front/lcdproc/menu.h"
#include "daemon/scene/keys.h"
#include "protocol/notice.h"

struct lp_shared {
	bool takes_remote_keys;
	struct key_claimant claimant; /* For the scene. */
	TAILQ_HEAD(, lp_claim) claims;
	struct lp_menu menu;
};

/* Returns NULL if out of memory. Free it after its clients; that is harmless on NULL. */
struct lp_shared *lp_shared_new(bool takes_remote_keys);
void lp_shared_free(struct lp_shared *shared);

/* Acts on a key that the claimant has asked for, and ignores other notices. */
void lp_shared_notice(struct lp_shared *shared, const struct notice *notice);

/* Returns 0; -EBUSY if it clashes with a claim; -ENOSPC past a limit; or -ENOMEM. */
int lp_claim_key(struct lp_client *client, const char *key, bool is_exclusive);

/* A NULL key is all of them. */
void lp_release_key(struct lp_client *client, const char *key);
